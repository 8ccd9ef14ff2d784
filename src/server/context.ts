import type { Broker } from './broker/broker.ts';
import type { Config } from './config.ts';
import type { Database } from './database/database.ts';

/** What every feature is given. */
export interface ServerContext {
  db: Database;
  broker: Broker;
  /** Its `port` is the one that the server listens on, even if 0 was asked for. */
  config: Config;
  /** Returns the time in milliseconds. Tests set it. */
  now(): number;
  /** Aborts when the server starts to shut down. */
  signal: AbortSignal;
  /** Runs `finish` after that, while the database is still open. */
  onClose(finish: () => Promise<unknown>): void;
}
