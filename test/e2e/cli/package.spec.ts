import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { removeScratch, scratch } from '../../cli/sources.ts';
import { expect, test } from '../harness.ts';
import { commitAll, git, runOrFail } from './shell.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const NOT_IN_A_CLONE = /^(\.git|node_modules|dist|test-results)$/;
/** In the environment, these also reach the install that npm makes in order to build a git URL. */
const QUICK_NPM = {
  ...process.env,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

test.afterAll(removeScratch);

/** npm may build where it packs, which would disturb the other tests in this checkout. */
function copyOfProject() {
  const copy = scratch();
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !NOT_IN_A_CLONE.test(relative(ROOT, path)) });
  return copy;
}

async function installAndUse(from, request) {
  const cwd = scratch({ 'package.json': { private: true } });
  await runOrFail('npm', ['install', from], { cwd, env: QUICK_NPM });
  const command = join(cwd, 'node_modules/.bin/deskshop');
  await runOrFail(command, ['new', 'sources/widgets/tea'], { cwd });
  await runOrFail(command, ['pack', 'sources/widgets/tea'], { cwd });
  expect(existsSync(join(cwd, 'tea.wp'))).toBe(true);
  await runOrFail(command, ['catalog', 'build', 'sources', '--out', 'catalog'], { cwd });
  expect(await runOrFail(command, ['catalog', 'verify', 'catalog'], { cwd })).toContain('1 bundle');

  const server = spawn(command, ['--port', '0'], { cwd });
  try {
    const [url] = String(await once(server.stdout, 'data')).match(/http:\S+/);
    expect(await (await request.get(url)).text()).toContain('<title>Deskshop</title>');
    const { bundles } = await (await request.get(`${url}catalog/v1/registry.json`)).json();
    expect(bundles.map(({ slug }) => slug)).toContain('pomodoro');
  } finally {
    server.kill();
  }
}

test("the command works outside the checkout, from npm pack's tarball", async ({ request }) => {
  test.setTimeout(180_000);
  // It packs what is built already, and leaves "prepare" to the next test. Before npm 11, that runs here too.
  const copy = copyOfProject();
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const packed = await runOrFail('npm', ['pack', '--json', '--ignore-scripts'], {
    cwd: copy,
    env: QUICK_NPM,
  });
  await installAndUse(join(copy, JSON.parse(packed)[0].filename), request);
});

test('the command works outside the checkout, from a git URL', async ({ request }) => {
  test.setTimeout(360_000);
  const clone = copyOfProject();
  await git(clone, 'init');
  await commitAll(clone, 'Release');
  await installAndUse(`git+${pathToFileURL(clone)}`, request);
});
