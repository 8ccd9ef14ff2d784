// Sends the server's log to stderr. Stdout keeps the few lines that are meant for whoever started the server.
import { tryOrUndefined } from '../common/errors.ts';
import type { Config, LogLevel } from '../server/config.ts';
import type { ErrorDescription } from '../server/log/describe-error.ts';
import { configureLog, logFailure } from '../server/log/log.ts';
import { sanitize } from './output.ts';

/** Lines are dropped while a reader has left this much unread, so that it cannot use up the server's memory. */
const MAX_UNREAD_BYTES = 8 * 2 ** 20;

export function startLog(level: LogLevel, config: Omit<Config, 'port'>): void {
  const { stderr } = process;
  // A reader that has gone must not end the server.
  stderr.on('error', () => {});
  configureLog({
    level,
    secrets: listSecrets(config),
    write(line) {
      if (stderr.writableLength < MAX_UNREAD_BYTES)
        stderr.write(stderr.isTTY ? formatForTerminal(line) : line);
    },
  });
}

/** Node and some libraries would print an error with all its fields, which may hold a row or a request. */
export function logStrayErrors(): void {
  for (const method of ['error', 'warn'] as const) {
    console[method] = (...values: unknown[]) => {
      const error = values.find((value) => value instanceof Error) ?? new Error(String(values[0]));
      logFailure('A library reported a problem', error);
    };
  }
  process.on('uncaughtException', (error) => {
    logFailure('The server crashed', error);
    process.exit(1);
  });
}

function listSecrets({
  databaseUrl = '',
  secretKey,
  metricsToken,
  oidc,
  model,
}: Omit<Config, 'port'>): string[] {
  const password = tryOrUndefined(() => decodeURIComponent(new URL(databaseUrl).password));
  return [password, secretKey, metricsToken, oidc?.clientSecret, model?.key].flatMap(
    (secret) => secret || [],
  );
}

export function formatForTerminal(line: string): string {
  const {
    time,
    level,
    msg,
    error,
    pid: _pid,
    hostname: _hostname,
    event: _event,
    ...fields
  } = JSON.parse(line);
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${value}`);
  const head = [new Date(time).toTimeString().slice(0, 8), level.toUpperCase().padEnd(5), msg, ...pairs];
  return sanitize(`${[head.join(' '), ...formatError(error)].join('\n  ')}\n`);
}

function formatError(error: ErrorDescription | undefined): string[] {
  if (!error) return [];
  const { stack = [], cause, ...fields } = error;
  return [Object.values(fields).join(' '), ...stack.map((frame) => `  at ${frame}`), ...formatError(cause)];
}
