import { type ChildProcess, spawn } from 'node:child_process';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord, tryParseJson } from '../../common/json.ts';
import { isTooDeep } from '../nesting.ts';
import { readLines } from './read-lines.ts';

/** What a program needs to find its tools and locale. The rest of the environment may hold the server's secrets. */
const INHERITED_VARIABLES =
  /^(PATH|PATHEXT|HOME|USER|LANG|LC_\w+|TZ|TMPDIR|TEMP|TMP|SYSTEMROOT|SYSTEMDRIVE|COMSPEC|USERPROFILE|(LOCAL)?APPDATA)$/i;
const MAX_MESSAGE_BYTES = 16 * MIB;
const MAX_LOG_LINE_BYTES = 2000;
const STOP_GRACE_MS = 1000;
const MAX_UNREAD_BYTES = 128 * MIB;
/** What a message costs besides its text, while it waits to be read. */
const MESSAGE_OVERHEAD_BYTES = 1000;
const HAS_PROCESS_GROUPS = process.platform !== 'win32';

export interface ProgramOptions {
  command: string;
  args: string[];
  cwd?: string;
  /** Added to the few variables that it inherits. */
  env?: Record<string, string>;
  onMessage(message: Record<string, unknown>): void;
  /** Gets each line of its standard error, and each line of its output that is not a message. */
  onLog(line: string): void;
  /** Is called once, however it ends. The code is `not_found` if there is no such command. */
  onExit(reason: DeskshopError): void;
}

/** A child process that reads and writes one JSON object per line. */
export interface Program {
  pid?: number;
  send(message: unknown): void;
  /** Ends it, and whatever it has started. */
  stop(): void;
}

/** A program is in a process group of its own, so it would outlive a server that exits or crashes. */
const running = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of running) kill(child, 'SIGKILL');
});

/** Starts a program with no shell and a scrubbed environment. The caller checks `--allow-programs`. */
export function startProgram({ command, args, cwd, env, ...events }: ProgramOptions): Program {
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED_VARIABLES.test(name));
  const child = spawn(command, args, {
    env: { ...Object.fromEntries(inherited), ...env },
    cwd,
    detached: HAS_PROCESS_GROUPS,
    windowsHide: true,
  });
  let hasEnded = false;
  let unreadBytes = 0;

  function end(reason: DeskshopError): void {
    if (hasEnded) return;
    hasEnded = true;
    terminate(child, reason);
    events.onExit(reason);
  }

  function receive(line: string, isCut: boolean): void {
    if (hasEnded) return;
    const message = isCut ? undefined : tryParseJson(line);
    if (isCut) end(new DeskshopError('too_large', 'The program sent a message of over 16 MiB.'));
    else if (!isRecord(message)) events.onLog(line.slice(0, MAX_LOG_LINE_BYTES));
    else if (isTooDeep(message))
      end(new DeskshopError('invalid_reply', 'The program sent a message that is nested too deeply.'));
    else events.onMessage(message);
  }

  function send(message: unknown): void {
    if (hasEnded || !child.pid) return;
    const line = `${JSON.stringify(message)}\n`;
    const size = line.length + MESSAGE_OVERHEAD_BYTES;
    unreadBytes += size;
    child.stdin.write(line, () => {
      unreadBytes -= size;
    });
    if (unreadBytes > MAX_UNREAD_BYTES)
      end(new DeskshopError('flooded', 'The program does not read its input, so it was stopped.'));
  }

  const stop = (): void => end(new DeskshopError('not_available', 'The program was stopped.'));
  child.on('error', (error) => end(explainStartFailure(command, error)));
  // One that has not started may have no pipes. Its `error` follows.
  if (!child.pid) return { send, stop };

  running.add(child);
  // A write to a program that has ended fails, and `exit` reports that.
  child.stdin.on('error', () => {});
  const reading = Promise.all([
    readLines(child.stderr, MAX_LOG_LINE_BYTES, events.onLog),
    readLines(child.stdout, MAX_MESSAGE_BYTES, receive),
  ]).catch(() => end(new DeskshopError('invalid_reply', "The program's output cannot be read.")));
  child.on('exit', (status, signal) => {
    const how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
    const report = (): void => end(new DeskshopError('not_available', `The program ${how}.`));
    // Its last output is still to be read. A process that it started can keep the pipes open for ever.
    void reading.then(report);
    setTimeout(report, STOP_GRACE_MS).unref();
  });
  return { pid: child.pid, send, stop };
}

function explainStartFailure(command: string, { code }: NodeJS.ErrnoException): DeskshopError {
  return code === 'ENOENT'
    ? new DeskshopError('not_found', `The server has no program "${command}". Check its path.`)
    : new DeskshopError('not_available', `The program "${command}" cannot be started (${code}).`);
}

/** Asks a program to end, and a moment later forces it and whatever it has started. */
function terminate(child: ChildProcess, reason: DeskshopError): void {
  if (!child.pid) return;
  child.stdin?.end();
  kill(child, 'SIGTERM');
  setTimeout(() => {
    running.delete(child);
    kill(child, 'SIGKILL');
    for (const pipe of child.stdio) pipe?.destroy(reason);
  }, STOP_GRACE_MS).unref();
}

function kill(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (HAS_PROCESS_GROUPS && child.pid) process.kill(-child.pid, signal);
    else child.kill(signal);
  } catch {
    // It has ended already.
  }
}
