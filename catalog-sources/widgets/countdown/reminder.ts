import type { WidgetContext } from 'deskshop';
import type { Moment } from './moment.ts';

type Queue = WidgetContext['queue'];

/** The queue accepts a delay of up to ten years. */
const MAX_QUEUE_DELAY_MS = 3650 * 86_400_000;

/** All cards of this widget share one queue, so each moment has its own topic. */
const getTopic = ({ setAt }: Moment) => `moment-${setAt}`;

/** Makes sure that the moment's reminder is queued. The job's key makes repeated calls safe, from any tab. */
export async function scheduleReminder(queue: Queue, moment: Moment): Promise<void> {
  const delay = moment.at - Date.now();
  if (delay > 0 && delay < MAX_QUEUE_DELAY_MS)
    await queue.enqueue(getTopic(moment), null, { key: 'reminder', delay });
}

/** Announces a reminder that is due. Only one tab receives it, unless that tab closes before acknowledging it. */
export async function deliverReminder(
  queue: Queue,
  moment: Moment,
  announce: () => Promise<void>,
): Promise<void> {
  for (const { id } of await queue.consume(getTopic(moment))) {
    await announce();
    await queue.ack(id);
  }
}
