import pg from 'pg';
import { tryParseJson } from '../../common/json.ts';
import { randomId } from '../../common/random-id.ts';
import { getConnectionOptions } from '../database/postgres.ts';
import { type Broker, createLocalBroker } from './broker.ts';
import { createOutbox, type Notification } from './outbox.ts';

const CHANNEL = 'deskshop';
const NOTIFY = 'select pg_notify($1, payload) from unnest($2::text[]) as payload';
const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 2000;
const HEARTBEAT_MS = 3000;
/** A node that is silent for this many heartbeats is taken for dead, and so is a connection that does not answer. */
const MAX_SILENT_HEARTBEATS = 3;

/** Returns a broker for all the nodes on one database. It listens and notifies on one connection of its own. */
export async function createPostgresBroker(url: string, heartbeatMs = HEARTBEAT_MS): Promise<Broker> {
  const local = createLocalBroker();
  const nodeId = randomId();
  const outbox = createOutbox(nodeId);
  /** How many heartbeats ago each other node was last heard. */
  const peers = new Map<string, number>();
  let client: pg.Client | undefined;
  let sending: Promise<void> | undefined;
  let hasMoreToSend = false;
  let retryTimer: NodeJS.Timeout | undefined;
  let isClosed = false;

  /** What is published during one query goes in the next. Without a connection, it waits for one. */
  function send(): void {
    hasMoreToSend = true;
    sending ??= Promise.resolve().then(async () => {
      while (client && hasMoreToSend) {
        hasMoreToSend = false;
        const current = client;
        await current.query(NOTIFY, [CHANNEL, outbox.takePayloads(isClosed)]).catch(() => {
          // They may have been delivered, so they are not sent again.
          outbox.markLost();
          disconnect(current);
        });
      }
      sending = undefined;
    });
  }

  function receive({ payload }: pg.Notification): void {
    const { nodeId: sender, messages, isLast }: Partial<Notification> = Object(tryParseJson(payload));
    if (!sender || sender === nodeId) return;
    // A node that has just started has to know this one, or it would not notice that it has died.
    if (!peers.has(sender) && !isClosed) send();
    if (isLast) peers.delete(sender);
    else peers.set(sender, 0);
    if (messages) for (const { topic, message } of messages) local.publish(topic, message);
    else local.reportMissed();
  }

  /** A node that dies may have committed a change that it never announced. */
  function heartbeat(): void {
    if (!client) return;
    const count = peers.size;
    for (const [id, silent] of peers) {
      if (silent < MAX_SILENT_HEARTBEATS) peers.set(id, silent + 1);
      else peers.delete(id);
    }
    if (peers.size < count) local.reportMissed();
    send();
  }

  async function connect(): Promise<void> {
    const query_timeout = MAX_SILENT_HEARTBEATS * heartbeatMs;
    const next = new pg.Client({ ...getConnectionOptions(url), query_timeout });
    next.on('error', () => disconnect(next)).on('notification', receive);
    try {
      await next.connect();
      await next.query(`listen ${CHANNEL}`);
    } catch (error) {
      disconnect(next);
      throw error;
    }
    if (isClosed) return disconnect(next);
    client = next;
    send();
  }

  /** It does not wait for the other end, which may be gone. */
  function disconnect(failed: pg.Client): void {
    failed.connection.stream.destroy();
    if (client !== failed) return;
    client = undefined;
    reconnectAfter(FIRST_RETRY_MS);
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
    }, delayMs);
  }

  await connect();
  const heartbeatTimer = setInterval(heartbeat, heartbeatMs).unref();
  return {
    ...local,
    publish(topic, message) {
      local.publish(topic, message);
      outbox.add(topic, message);
      send();
    },
    isConnected: () => client !== undefined,
    async close() {
      isClosed = true;
      clearTimeout(retryTimer);
      clearInterval(heartbeatTimer);
      await local.close();
      send();
      await sending;
      await client?.end();
    },
  };
}
