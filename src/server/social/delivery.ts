// Sends events to this node's sockets. Each event is read once, however many sockets there are.
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { SocialSocketMessage } from '../../protocol/social.ts';
import { finishBeforeClose } from '../background.ts';
import type { ServerContext } from '../context.ts';
import { type Database, readTransaction } from '../database/database.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { formatCursor, LOG_TOPIC, type LogRow, readLog } from './log.ts';
import { aboutPerson, type EventView, FOR_NOBODY, resolveEvent } from './resolve-event.ts';
import { isEnabled } from './state.ts';

export const TYPING_TOPIC = 'social-typing';
const BATCH_SIZE = 50;

/** Typing is not logged, since it is of no use later. */
export interface Typing {
  userId: string;
  room: string | null;
  recipientId: string | null;
  isTyping: boolean;
}

interface Subscriber {
  userId: string;
  /** The position of the last event that has been sent to it, or withheld from it. */
  after: number;
  send(message: SocialSocketMessage): void;
  /** Called if its events cannot be read. One that has caught up outlasts an outage of the database. */
  fail(): void;
}

/** Returns a function that adds a subscriber, and which returns the teardown. `head` is the log's last position. */
export function createDelivery(context: ServerContext): (subscriber: Subscriber, head: number) => () => void {
  const { db, broker, signal } = context;
  const subscribers = new Set<Subscriber>();
  const inTurn = pLimit(1);
  let queue: Promise<void> = Promise.resolve();
  let isReadQueued = false;

  /** One task runs at a time, so a `typing` event never overtakes the message that ended it. */
  function enqueue(task: () => Promise<void>): void {
    if (signal.aborted) return;
    const failAll = (): void => {
      for (const { fail } of subscribers) fail();
    };
    queue = finishBeforeClose(context, queue.then(task).catch(failAll));
  }

  function requestRead(): void {
    if (isReadQueued || subscribers.size === 0) return;
    isReadQueued = true;
    enqueue(async () => {
      isReadQueued = false;
      if (await retryWhileUnavailable(signal, () => sendBatch(db, [...subscribers]))) requestRead();
    });
  }

  /** Sends a subscriber what it has missed. Requests and live events are served between the batches. */
  async function catchUp(subscriber: Subscriber, isWanted: () => boolean): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      hasMore = await inTurn(async () => {
        await setImmediate();
        return isWanted() && sendBatch(db, [subscriber]);
      });
    }
  }

  async function sendTyping({ userId, room, recipientId, isTyping }: Typing): Promise<void> {
    const view = await aboutPerson(db, userId, (person) => ({ type: 'typing', person, room, isTyping }));
    for (const subscriber of subscribers) {
      const isAddressed = recipientId ? subscriber.userId === recipientId : subscriber.userId !== userId;
      const event = isAddressed && view(subscriber.userId);
      if (event) subscriber.send({ event });
    }
  }

  broker.subscribe(LOG_TOPIC, requestRead, requestRead);
  broker.subscribe<Typing>(TYPING_TOPIC, (typing) => {
    if (subscribers.size > 0) enqueue(() => sendTyping(typing).catch(() => {}));
  });

  return (subscriber, head) => {
    let isRemoved = false;
    const isWanted = (): boolean => !isRemoved && !signal.aborted;
    function add(): void {
      if (!isWanted()) return;
      subscribers.add(subscriber);
      requestRead();
    }
    // The subscribers share each batch, so one that is far behind would hold up all the others.
    if (head - subscriber.after <= BATCH_SIZE) add();
    else void finishBeforeClose(context, catchUp(subscriber, isWanted).then(add, subscriber.fail));
    return () => {
      isRemoved = true;
      subscribers.delete(subscriber);
    };
  };
}

/** Sends the events that follow the oldest of the subscribers' positions. Returns whether there may be more. */
async function sendBatch(db: Database, subscribers: Subscriber[]): Promise<boolean> {
  if (subscribers.length === 0) return false;
  const oldest = subscribers.reduce((lowest, { after }) => Math.min(lowest, after), Infinity);
  const batch = await readTransaction(db, (trx) => readBatch(trx, oldest));
  for (const { row, view } of batch) {
    for (const subscriber of subscribers) {
      if (subscriber.after >= row.position) continue;
      // A gap means that the log has dropped events which this socket had yet to get.
      const event =
        subscriber.after + 1 < row.position ? ({ type: 'reset' } as const) : view(subscriber.userId);
      subscriber.after = row.position;
      if (event) subscriber.send({ cursor: formatCursor(row), event });
    }
  }
  return batch.length === BATCH_SIZE;
}

async function readBatch(db: Database, after: number): Promise<{ row: LogRow; view: EventView }[]> {
  const rows = await readLog(db, after, BATCH_SIZE);
  const isOn = rows.length > 0 && (await isEnabled(db));
  const batch = [];
  for (const row of rows) {
    const logged = JSON.parse(row.event_json);
    const isSent = isOn || logged.type === 'plain' || logged.type === 'cleared';
    batch.push({ row, view: isSent ? await resolveEvent(db, logged) : FOR_NOBODY });
  }
  return batch;
}
