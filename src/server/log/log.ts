// The log of this process. A line holds ids, addresses and fixed texts, and never what a user or a service wrote.
import pino from 'pino';
import type { LogLevel } from '../config.ts';
import { describeError } from './describe-error.ts';

/** While the database is away every request fails, which must not fill the disk. */
const MAX_REPEATS = 10;
const REPEAT_WINDOW_MS = 60_000;

interface LogSettings {
  level: LogLevel;
  /** Gets each entry as one line of JSON, with its newline. */
  write(line: string): void;
  /** Texts that are cut out of errors' messages. */
  secrets?: string[];
}

type Fields = Record<string, string | number | undefined>;

const DEFAULT_SETTINGS: LogSettings = { level: 'error', write: (line) => console.error(line.trimEnd()) };

let settings = DEFAULT_SETTINGS;
const repeats = new Map<string, { since: number; count: number }>();

/** Give it no error, request or row: `logFailure` and `logEvent` choose what is safe to show. */
export const log = pino(
  {
    level: settings.level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  { write: (line) => settings.write(line) },
);

/** Without `next`, it goes back to printing only failures. */
export function configureLog(next = DEFAULT_SETTINGS): void {
  settings = next;
  log.level = next.level;
  repeats.clear();
}

/** `message` is a fixed text. A failure that keeps repeating is left out, and counted in its next line. */
export function logFailure(message: string, thrown: unknown, fields?: Fields): void {
  const error = describeError(thrown, settings.secrets);
  const key = [message, error.type, error.code, fields?.route].join();
  const last = repeats.get(key);
  if (last && performance.now() - last.since < REPEAT_WINDOW_MS) {
    if (++last.count <= MAX_REPEATS) log.error({ ...fields, error }, message);
    return;
  }
  repeats.set(key, { since: performance.now(), count: 1 });
  const skipped = last && last.count > MAX_REPEATS ? last.count - MAX_REPEATS : undefined;
  log.error({ ...fields, skipped, error }, message);
}

const EVENTS = {
  signed_in: 'A device signed in',
  sign_in_failed: 'A sign-in failed',
  password_changed: 'A password was set',
  token_created: 'An API token was created',
  token_revoked: 'A token was revoked',
  user_added: 'A user was added',
  user_deleted: 'A user was deleted',
  role_changed: "A user's role was changed",
  admin_change: 'An administrator made a change',
};

/** Records a change in who may do what. Operators search for the names, so they never change. */
export function logEvent(event: keyof typeof EVENTS, fields: Fields): void {
  log[event === 'sign_in_failed' ? 'warn' : 'info']({ event, ...fields }, EVENTS[event]);
}
