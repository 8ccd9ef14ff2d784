import { execFile, execFileSync } from 'node:child_process';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { randomId } from '../src/common/random-id.ts';
import { installFromDebian } from './debian.ts';
import { findFreePort } from './free-port.ts';
import { findPostgresPrograms } from './system-packages.ts';

/** `fast` ends the sessions and shuts down cleanly. `immediate` is a crash, so the next start recovers. */
type StopMode = 'fast' | 'immediate';

export interface TemporaryPostgres {
  /** The address of its first database, with a superuser's password. It stays the same across restarts. */
  url: string;
  stop(mode: StopMode): Promise<void>;
  start(): Promise<void>;
  restart(mode: StopMode): Promise<void>;
  /** Stops it and deletes its data. PostgreSQL outlives a process that ends without calling this. */
  remove(): Promise<void>;
}

/** Starts an empty PostgreSQL on loopback. Without `fsync` it is faster, and survives all but a power cut. */
export async function startTemporaryPostgres({ fsync = false } = {}): Promise<TemporaryPostgres> {
  const programs = requirePrograms();
  const dir = mkdtempSync(join(tmpdir(), 'deskshop-postgres-'));
  const user = findUnprivilegedUser();
  const password = randomId();
  const port = await findFreePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=${fsync}`;
  let isRunning = false;

  const run = (program: string, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(join(programs, program), ['--pgdata=data', ...args], { cwd: dir, ...user });

  async function start(): Promise<void> {
    await run('pg_ctl', '--log=log', `--options=${settings}`, 'start');
    isRunning = true;
  }

  async function stop(mode: StopMode): Promise<void> {
    isRunning = false;
    await run('pg_ctl', `--mode=${mode}`, 'stop');
  }

  async function restart(mode: StopMode): Promise<void> {
    await stop(mode);
    await start();
  }

  async function remove(): Promise<void> {
    if (isRunning) await stop('immediate');
    rmSync(dir, { recursive: true, force: true });
  }

  try {
    writeFileSync(join(dir, 'password'), password);
    if (user) for (const path of [dir, join(dir, 'password')]) chownSync(path, user.uid, user.gid);
    const account = ['--username=test', '--pwfile=password', '--auth=password'];
    await run('initdb', ...account, '--encoding=UTF8', '--no-locale', '--no-sync');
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
