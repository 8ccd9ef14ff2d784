import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { removeScratch, scratch } from '../../cli/sources.ts';
import { createClient, startServices, useEveryPart } from '../../server/every-part.ts';
import { expect, test } from '../harness.ts';
import { commitAll, git, npm, runOrFail } from './shell.ts';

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
  await npm(['install', from], { cwd, env: QUICK_NPM });
  // On Windows, npm installs the command as a batch file, which cannot be run without a shell.
  const [program, ...script] =
    process.platform === 'win32'
      ? [process.execPath, join(cwd, 'node_modules/deskshop/dist/cli.js')]
      : [join(cwd, 'node_modules/.bin/deskshop')];
  const env = { ...process.env, DESKSHOP_DATABASE: '' };
  const deskshop = (...args) => runOrFail(program, [...script, ...args], { cwd, env });
  await deskshop('new', 'sources/widgets/tea');
  await deskshop('pack', 'sources/widgets/tea');
  expect(existsSync(join(cwd, 'tea.wp'))).toBe(true);
  await deskshop('catalog', 'build', 'sources', '--out', 'catalog');
  expect(await deskshop('catalog', 'verify', 'catalog')).toContain('1 bundle');

  // Loading each of the command's files shows that none needs a package which is not installed.
  const chunks = join(cwd, 'node_modules/deskshop/dist/commands');
  const imports = readdirSync(chunks)
    .filter((name) => name.endsWith('.js'))
    .map((name) => `import './${name}';`);
  await runOrFail(process.execPath, ['--input-type=module', '--eval', imports.join('')], { cwd: chunks });
  expect(existsSync(join(chunks, 'python/start.py'))).toBe(true);

  const services = await startServices();
  const server = spawn(program, [...script, '--port', '0', '--data', 'data'], {
    cwd,
    env: { ...env, ...services.env },
  });
  const exited = once(server, 'exit');
  try {
    const [url] = String(await once(server.stdout, 'data')).match(/http:\S+/);
    expect(await (await request.get(url)).text()).toContain('<title>Deskshop</title>');
    const { bundles } = await (await request.get(`${url}catalog/v1/registry.json`)).json();
    expect(bundles.map(({ slug }) => slug)).toContain('pomodoro');
    await useEveryPart(createClient(url, readFileSync(join(cwd, 'data/owner-token'), 'utf8')), services);
    expect(await deskshop('admin', 'backup', 'backup.sqlite', '--data', 'data')).toContain('Wrote');
    const otp = (await deskshop('admin', 'pair', '--data', 'data')).trim();
    expect((await request.post(`${url}api/v1/pair`, { data: { otp } })).status()).toBe(200);
  } finally {
    server.kill();
    // Windows cannot delete the folder that a process runs in.
    await exited;
    await services.stop();
  }
}

test("the command works outside the checkout, from npm pack's tarball", async ({ request }) => {
  test.setTimeout(180_000);
  // It packs what is built already, and leaves "prepare" to the next test. Before npm 11, that runs here too.
  const copy = copyOfProject();
  cpSync(join(ROOT, 'dist'), join(copy, 'dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const packed = await npm(['pack', '--json', '--ignore-scripts'], {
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
