import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord, tryParseJson } from '../../common/json.ts';

/** What a program needs to find its tools and locale. The rest of the environment may hold the server's secrets. */
const INHERITED_VARIABLES =
  /^(PATH|PATHEXT|HOME|USER|LANG|LC_\w+|TZ|TMPDIR|TEMP|TMP|SYSTEMROOT|SYSTEMDRIVE|COMSPEC|USERPROFILE|(LOCAL)?APPDATA)$/i;
const MAX_MESSAGE_BYTES = 16 * MIB;
const MAX_LOG_LINE_BYTES = 2000;
const STOP_GRACE_MS = 1000;
const NEWLINE = 10;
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
  send(message: unknown): void;
  /** Ends it, and whatever it has started. */
  stop(): void;
}

/** Starts a program with no shell and a scrubbed environment. The caller checks `--allow-programs`. */
export function startProgram({ command, args, cwd, env, ...events }: ProgramOptions): Program {
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED_VARIABLES.test(name));
  const child = spawn(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    detached: HAS_PROCESS_GROUPS,
    windowsHide: true,
  });
  let hasEnded = false;

  function end(reason: DeskshopError): void {
    if (hasEnded) return;
    hasEnded = true;
    child.stdin.end();
    kill(child, 'SIGTERM');
    const killNow = (): void => kill(child, 'SIGKILL');
    process.once('exit', killNow);
    setTimeout(() => {
      process.off('exit', killNow);
      killNow();
    }, STOP_GRACE_MS).unref();
    events.onExit(reason);
  }

  readLines(child.stderr, MAX_LOG_LINE_BYTES, events.onLog);
  readLines(child.stdout, MAX_MESSAGE_BYTES, (line, isCut) => {
    if (hasEnded) return;
    if (isCut) return end(new DeskshopError('too_large', 'The program sent a message of over 16 MiB.'));
    const message = tryParseJson(line);
    if (isRecord(message)) events.onMessage(message);
    else events.onLog(line.slice(0, MAX_LOG_LINE_BYTES));
  });
  // A write to a program that has ended fails, and `exit` reports that.
  child.stdin.on('error', () => {});
  child.on('error', ({ code }: NodeJS.ErrnoException) =>
    end(
      code === 'ENOENT'
        ? new DeskshopError('not_found', `The server has no program "${command}". Check its path.`)
        : new DeskshopError('not_available', `The program "${command}" cannot be started (${code}).`),
    ),
  );
  child.on('exit', (status, signal) => {
    const how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
    const report = (): void => end(new DeskshopError('not_available', `The program ${how}.`));
    // Its last output is still to be read. A process that it started can keep the pipes open for ever.
    child.once('close', report);
    setTimeout(report, STOP_GRACE_MS).unref();
  });

  return {
    send: (message) => void child.stdin.write(`${JSON.stringify(message)}\n`),
    stop: () => end(new DeskshopError('not_available', 'The program was stopped.')),
  };
}

function kill(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (HAS_PROCESS_GROUPS && child.pid) process.kill(-child.pid, signal);
    else child.kill(signal);
  } catch {
    // It has ended already.
  }
}

/** A line that passes `maxBytes` is reported at once, cut there, and the rest of it is dropped. */
function readLines(stream: Readable, maxBytes: number, onLine: (line: string, isCut: boolean) => void): void {
  let parts: Buffer[] = [];
  let length = 0;

  function flush(): void {
    const line = Buffer.concat(parts, Math.min(length, maxBytes)).toString().trimEnd();
    if (parts.length > 0 && line) onLine(line, length > maxBytes);
    parts = [];
  }

  stream.on('end', () => parts.length > 0 && flush());
  stream.on('data', (chunk: Buffer) => {
    for (let start = 0; start < chunk.length; ) {
      const newline = chunk.indexOf(NEWLINE, start);
      const end = newline < 0 ? chunk.length : newline;
      if (length <= maxBytes) {
        parts.push(chunk.subarray(start, end));
        length += end - start;
        if (newline >= 0 || length > maxBytes) flush();
      }
      if (newline >= 0) length = 0;
      start = end + 1;
    }
  });
}
