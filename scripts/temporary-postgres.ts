import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { randomId } from '../src/common/random-id.ts';
import { installFromDebian } from './debian.ts';
import { findFreePort } from './free-port.ts';
import { findPostgresPrograms } from './system-packages.ts';

/** `fast` ends the sessions and shuts down cleanly. `immediate` is a crash, so the next start recovers. */
const STOP_SIGNALS = { fast: 'SIGINT', immediate: 'SIGQUIT' } as const;
type StopMode = keyof typeof STOP_SIGNALS;

export interface TemporaryPostgres {
  /** The address of its first database, with a superuser's password. It stays the same across restarts. */
  url: string;
  stop(mode: StopMode): Promise<void>;
  start(): Promise<void>;
  restart(mode: StopMode): Promise<void>;
  /** Stops it and deletes its data. */
  remove(): Promise<void>;
}

/** Starts an empty PostgreSQL on loopback. Without `fsync` it is faster, and survives all but a power cut. */
export async function startTemporaryPostgres({ fsync = false } = {}): Promise<TemporaryPostgres> {
  const programs = requirePrograms();
  const dir = mkdtempSync(join(tmpdir(), 'deskshop-postgres-'));
  const user = findUnprivilegedUser();
  const password = randomId();
  const port = await findFreePort();
  const settings = [
    `--port=${port}`,
    '--listen_addresses=127.0.0.1',
    '--unix_socket_directories=',
    `--fsync=${fsync}`,
  ];
  const options = { cwd: dir, ...user };
  let server: ChildProcess | undefined;

  /** Unlike `pg_ctl`, this keeps it in the caller's process group, so Ctrl+C ends it too. */
  function start(): Promise<void> {
    const child = spawn(join(programs, 'postgres'), ['-D', 'data', ...settings], options);
    server = child;
    let log = '';
    return new Promise((resolve, reject) => {
      child.stderr.on('data', function read(text) {
        log += text;
        if (!log.includes('ready to accept connections')) return;
        child.stderr.off('data', read).resume();
        resolve();
      });
      child.once('error', reject).once('close', () => {
        server = undefined;
        reject(new Error(`PostgreSQL did not start:\n${log}`));
      });
    });
  }

  async function stop(mode: StopMode): Promise<void> {
    if (server?.kill(STOP_SIGNALS[mode])) await once(server, 'close');
  }

  async function restart(mode: StopMode): Promise<void> {
    await stop(mode);
    await start();
  }

  async function remove(): Promise<void> {
    await stop('immediate');
    rmSync(dir, { recursive: true, force: true });
  }

  try {
    writeFileSync(join(dir, 'password'), password);
    if (user) for (const path of [dir, join(dir, 'password')]) chownSync(path, user.uid, user.gid);
    const account = ['--username=test', '--pwfile=password', '--auth=password'];
    const flags = ['--pgdata=data', ...account, '--encoding=UTF8', '--no-locale', '--no-sync'];
    await promisify(execFile)(join(programs, 'initdb'), flags, options);
    await start();
  } catch (error) {
    await remove();
    throw error;
  }
  return { url: `postgres://test:${password}@127.0.0.1:${port}/postgres`, start, stop, restart, remove };
}

function requirePrograms(): string {
  if (!findPostgresPrograms()) installFromDebian('--no-install-recommends', 'postgresql');
  const programs = findPostgresPrograms();
  if (programs) return programs;
  throw new Error(`This needs PostgreSQL. On Debian or Ubuntu:
  sudo apt-get install --no-install-recommends postgresql
Elsewhere, install it your own way, and put initdb on the PATH.`);
}

/** PostgreSQL refuses to run as root. */
function findUnprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const readId = (flag: string): number => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: readId('-u'), gid: readId('-g') };
}
