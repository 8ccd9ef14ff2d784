import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './build/paths.ts';
import { startTemporaryPostgres } from './temporary-postgres.ts';

// Runs the server's tests on a PostgreSQL of their own. Arguments replace the tests' folder, and go to Vitest.

const postgres = await startTemporaryPostgres();
try {
  const args = process.argv.length > 2 ? process.argv.slice(2) : ['test/server'];
  const vitest = spawn(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...args], {
    cwd: ROOT,
    stdio: 'inherit',
    env: { ...process.env, DESKSHOP_TEST_DATABASE: postgres.url },
  });
  // PostgreSQL would outlive this script if a signal ended it.
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => vitest.kill(signal));
  process.exitCode = (await once(vitest, 'exit'))[0] ?? 1;
} finally {
  await postgres.remove();
}
