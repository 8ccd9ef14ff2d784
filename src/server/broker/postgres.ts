import pg from 'pg';
import { isRecord, tryParseJson } from '../../common/json.ts';
import { randomId } from '../../common/random-id.ts';
import { getConnectionOptions } from '../database/postgres.ts';
import { type Broker, createLocalBroker } from './broker.ts';

const CHANNEL = 'deskshop';
const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 5000;

/** One without a topic says that its node could not send for a while. */
interface Notification {
  topic?: string;
  message?: unknown;
}

/** Returns a broker for all the nodes on one database. It listens and notifies on one connection of its own. */
export async function createPostgresBroker(url: string): Promise<Broker> {
  const local = createLocalBroker();
  const nodeId = randomId();
  let client: pg.Client | undefined;
  let sending: Promise<unknown> = Promise.resolve();
  let retryTimer: NodeJS.Timeout | undefined;
  let isClosed = false;

  function send(notification: Notification): void {
    const payload = JSON.stringify({ nodeId, ...notification });
    // A connection runs one query at a time. Ending it after a failure leads to the report of missed messages.
    sending = sending.then(() => {
      const current = client;
      return current?.query('select pg_notify($1, $2)', [CHANNEL, payload]).catch(() => current.end());
    });
  }

  function receive({ payload }: pg.Notification): void {
    const notification = tryParseJson(payload);
    if (!isRecord(notification) || notification.nodeId === nodeId) return;
    if (typeof notification.topic === 'string') local.publish(notification.topic, notification.message);
    else local.reportMissed();
  }

  async function connect(): Promise<void> {
    const next = new pg.Client(getConnectionOptions(url));
    next.on('error', () => next.end()).on('notification', receive);
    try {
      await next.connect();
      await next.query(`listen ${CHANNEL}`);
    } catch (error) {
      await next.end();
      throw error;
    }
    if (isClosed) return next.end();
    client = next.once('end', () => {
      client = undefined;
      reconnectAfter(FIRST_RETRY_MS);
    });
  }

  function reconnectAfter(delayMs: number): void {
    if (isClosed) return;
    retryTimer = setTimeout(async () => {
      try {
        await connect();
      } catch {
        return reconnectAfter(Math.min(delayMs * 2, MAX_RETRY_MS));
      }
      local.reportMissed();
      send({});
    }, delayMs);
  }

  await connect();
  return {
    subscribe: local.subscribe,
    publish(topic, message) {
      local.publish(topic, message);
      send({ topic, message });
    },
    isConnected: () => client !== undefined,
    async close() {
      isClosed = true;
      clearTimeout(retryTimer);
      await local.close();
      await sending;
      await client?.end();
    },
  };
}
