import type { WidgetContext } from 'deskshop';
import type { Moment } from './moment.ts';

type Queue = WidgetContext['queue'];

/** The longest delay that the queue takes. */
const TEN_YEARS = 3650 * 86_400_000;

/** All copies share one queue, so each moment has a topic of its own. */
const topicOf = ({ setAt }: Moment) => `moment-${setAt}`;

/** Makes sure that the moment's reminder is waiting. The key makes it safe to call again, from any tab. */
export async function plan(queue: Queue, moment: Moment): Promise<void> {
  const delay = moment.at - Date.now();
  if (delay > 0 && delay < TEN_YEARS) await queue.enqueue(topicOf(moment), null, { key: 'reminder', delay });
}

/** Announces a reminder that is due. The queue hands it to one tab only, and again if that tab closes first. */
export async function deliver(queue: Queue, moment: Moment, announce: () => Promise<void>): Promise<void> {
  for (const { id } of await queue.consume(topicOf(moment))) {
    await announce();
    await queue.ack(id);
  }
}
