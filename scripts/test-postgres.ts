import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomId } from '../src/common/random-id.ts';
import { ROOT } from './build/paths.ts';
import { installFromDebian } from './debian.ts';
import { findPostgresPrograms } from './system-packages.ts';

// Runs the server's tests on a PostgreSQL of their own. Arguments replace the tests' folder, and go to Vitest.

async function findFreePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** PostgreSQL refuses to run as root. */
function findUnprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const readId = (flag: string): number => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: readId('-u'), gid: readId('-g') };
}

if (!findPostgresPrograms()) installFromDebian('--no-install-recommends', 'postgresql');
const programs = findPostgresPrograms();
if (!programs) {
  console.error(`These tests need PostgreSQL. On Debian or Ubuntu:
  sudo apt-get install --no-install-recommends postgresql
Elsewhere, install it your own way, and put initdb on the PATH.`);
  process.exit(1);
}

const dir = mkdtempSync(join(tmpdir(), 'deskshop-postgres-'));
const user = findUnprivilegedUser();
const run = (program: string, ...args: string[]): unknown =>
  execFileSync(join(programs, program), ['--pgdata=data', ...args], { cwd: dir, ...user });

try {
  const password = randomId();
  writeFileSync(join(dir, 'password'), password);
  if (user) for (const path of [dir, join(dir, 'password')]) chownSync(path, user.uid, user.gid);
  run(
    'initdb',
    '--username=test',
    '--pwfile=password',
    '--auth=password',
    '--encoding=UTF8',
    '--no-locale',
    '--no-sync',
  );
  const port = await findFreePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
  run('pg_ctl', '--log=log', `--options=${settings}`, 'start');
  try {
    const args = process.argv.length > 2 ? process.argv.slice(2) : ['test/server'];
    const vitest = spawn(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...args], {
      cwd: ROOT,
      stdio: 'inherit',
      env: {
        ...process.env,
        DESKSHOP_TEST_DATABASE: `postgres://test:${password}@127.0.0.1:${port}/postgres`,
      },
    });
    // PostgreSQL would outlive this script if a signal ended it.
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => vitest.kill(signal));
    process.exitCode = (await once(vitest, 'exit'))[0] ?? 1;
  } finally {
    run('pg_ctl', '--mode=immediate', 'stop');
  }
} finally {
  rmSync(dir, { recursive: true, force: true });
}
