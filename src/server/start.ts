import { setMaxListeners } from 'node:events';
import type { RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureOwner, ensureOwnerToken } from './accounts/owner.ts';
import { type Broker, createLocalBroker } from './broker/broker.ts';
import type { Config } from './config.ts';
import type { ServerContext } from './context.ts';
import { lockForServer } from './database/in-use.ts';
import { openDatabase } from './database/open.ts';
import type { Feature } from './feature.ts';
import { FEATURES } from './features.ts';
import { getLocalUrl } from './http/addresses.ts';
import { createApi } from './http/api.ts';
import { type Listener, listen } from './http/listen.ts';
import { markStopping } from './probes.ts';

interface StartOptions {
  /** Answers every request outside the API. */
  serveFile: RequestListener;
  now?: () => number;
  features?: Feature[];
}

interface RunningServer {
  /** Where a browser on this machine reaches it. */
  url: string;
  context: ServerContext;
  ownerId: string;
  /** Lets the requests that are under way finish, then closes everything. */
  close(): Promise<void>;
}

export async function startServer(requested: Config, options: StartOptions): Promise<RunningServer> {
  const { serveFile, now = Date.now, features = FEATURES } = options;
  const config = { ...requested };
  const shutdown = new AbortController();
  setMaxListeners(0, shutdown.signal);
  const db = await openDatabase(config, features);
  let unlock: (() => void) | undefined;
  let broker: Broker | undefined;
  let listener: Listener | undefined;
  let closing: Promise<void> | undefined;

  const finishers: (() => Promise<unknown>)[] = [];
  async function close(): Promise<void> {
    shutdown.abort();
    await listener?.close();
    await Promise.allSettled(finishers.map((finish) => finish()));
    // This waits for the transactions of requests that were cut off, and they still have commits to announce.
    await db.destroy();
    await broker?.close();
    unlock?.();
  }

  try {
    unlock = await lockForServer(config);
    broker = config.databaseUrl
      ? await (await import('./broker/postgres.ts')).createPostgresBroker(config.databaseUrl)
      : createLocalBroker();
    const onClose: ServerContext['onClose'] = (finish) => void finishers.push(finish);
    const context: ServerContext = { db, broker, config, now, signal: shutdown.signal, onClose };
    const ownerId = await ensureOwner(context);
    await ensureOwnerToken(context, ownerId);
    const { api, app } = createApi(context);
    for (const feature of features) feature.addRoutes(api, context);
    listener = await listen(app, serveFile, context);
    config.port = listener.port;
    const drainAndClose = async (): Promise<void> => {
      markStopping(context);
      if (config.drainMs) await sleep(config.drainMs);
      await close();
    };
    return { url: getLocalUrl(config), context, ownerId, close: () => (closing ??= drainAndClose()) };
  } catch (error) {
    await close();
    throw error;
  }
}
