import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { guestScriptsPlugin } from './scripts/build/guest-scripts.ts';
import { DEFINES } from './scripts/build/settings.ts';
import { serverWorkerPlugin } from './test/server-worker-plugin.ts';

// Tests expect dates and numbers in US English, whatever the machine's language. Workers inherit this.
process.env.LC_ALL = 'en_US.UTF-8';

// Newer versions of Node have a `localStorage` of their own, which would hide happy-dom's.
const NO_WEB_STORAGE = '--no-experimental-webstorage';
const execArgv = process.allowedNodeEnvironmentFlags.has(NO_WEB_STORAGE) ? [NO_WEB_STORAGE] : [];

/** Loading the server takes longer than most of these files' tests do, so they share a worker and its modules. */
const SHARED_WORKER_TESTS = [
  'test/server/!(requests).test.ts',
  'test/server/{apps,assistant,connectors,data,extensions,files,history,jobs,review,social,threads}/**/*.test.ts',
];

/** Starting a process takes longer than most tests in these folders do, so their files reuse one. */
const REUSED_WORKER_FOLDERS =
  /^(app|archive|bundle|catalog|cli|common|desktop|formats|forms|installer|registry|services|shop|store|ui|widgets)\//;
/** What `test/reset-worker.ts` cannot undo: a mocked module, a time zone, and a guest script's changes to globals. */
const LASTING_CHANGE = /vi\.(mock|doMock)\(|\bTZ\b|\/guest/;

const reusing = readdirSync(new URL('test', import.meta.url), { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => REUSED_WORKER_FOLDERS.test(path) && /\.test\.tsx?$/.test(path))
  .map((path) => ({
    path: `test/${path}`,
    text: readFileSync(new URL(`test/${path}`, import.meta.url), 'utf8'),
  }))
  .filter(({ text }) => !LASTING_CHANGE.test(text));

/** A worker has one environment, so the files for each run together. */
function createReusingProject(name: string, hasDom: boolean) {
  const files = reusing.filter(({ text }) => text.includes('@vitest-environment') === hasDom);
  const include = files.map(({ path }) => path);
  return {
    extends: true as const,
    test: { name, include, isolate: false, setupFiles: 'test/reset-worker.ts' },
  };
}

// `npm run test:postgres` provides a database, and so adds the tests that need several nodes.
const include = [
  'test/**/*.test.{ts,tsx}',
  ...(process.env.DESKSHOP_TEST_DATABASE ? ['test/**/*.postgres.ts'] : []),
];

export default defineConfig({
  define: DEFINES,
  plugins: [{ ...guestScriptsPlugin(), enforce: 'pre' }, serverWorkerPlugin],
  test: {
    // Vitest would leave one core idle, which is half of a small CI machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    execArgv,
    projects: [
      {
        extends: true,
        test: {
          name: 'isolated',
          include,
          exclude: [...SHARED_WORKER_TESTS, ...reusing.map(({ path }) => path)],
        },
      },
      createReusingProject('node', false),
      createReusingProject('dom', true),
      { extends: true, test: { name: 'shared', include: SHARED_WORKER_TESTS, isolate: false } },
    ],
  },
});
