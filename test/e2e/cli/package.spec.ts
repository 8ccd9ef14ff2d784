import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { removeScratch, scratch } from '../../cli/sources.ts';
import { expect, test } from '../harness.ts';
import { commitAll, git, must } from './shell.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const NOT_IN_A_CLONE = /^(\.git|node_modules|dist|test-results)$/;

test.afterAll(removeScratch);

test("the command works outside the checkout, from npm pack's tarball and from a git URL", async ({
  request,
}) => {
  test.setTimeout(360_000);
  // Packing builds, which must not happen under the other tests' feet.
  const clone = scratch();
  cpSync(ROOT, clone, { recursive: true, filter: (path) => !NOT_IN_A_CLONE.test(relative(ROOT, path)) });
  await git(clone, 'init');
  await commitAll(clone, 'Release');
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  const [{ filename }] = JSON.parse(await must('npm', ['pack', '--json'], { cwd: clone }));

  for (const from of [join(clone, filename), `git+${pathToFileURL(clone)}`]) {
    const cwd = scratch({ 'package.json': { private: true } });
    const env = { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    await must('npm', ['install', from], { cwd, env });
    const command = join(cwd, 'node_modules/.bin/deskshop');
    await must(command, ['new', 'sources/widgets/tea'], { cwd });
    await must(command, ['pack', 'sources/widgets/tea'], { cwd });
    expect(existsSync(join(cwd, 'tea.wp'))).toBe(true);
    await must(command, ['catalog', 'build', 'sources', '--out', 'catalog'], { cwd });
    expect(await must(command, ['catalog', 'verify', 'catalog'], { cwd })).toContain('1 bundle');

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
});
