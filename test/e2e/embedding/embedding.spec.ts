import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { createFolderHandler, startServer } from '../../../src/cli/server.ts';
import { npm } from '../cli/shell.ts';
import { addWidget, COUNTER, card, expect, install, test, widgetFile, wrapped } from '../harness.ts';

const POLICY = readFileSync('docs/embedding.md', 'utf8').match(/^Content-Security-Policy: (.+)$/m)[1];

let project;
let server;

test.describe.configure({ mode: 'default' });
test.use({ reducedMotion: 'no-preference' });

// Sets up a project with the packed package installed and the example as its page.
test.beforeAll(async () => {
  project = mkdtempSync(join(tmpdir(), 'deskshop-embed-'));
  const installed = join(project, 'node_modules/deskshop');
  mkdirSync(installed, { recursive: true });
  // The package is packed from a copy with no scripts, because `prepare` would rebuild the site during other tests.
  const copy = join(project, 'copy');
  cpSync('dist', join(copy, 'dist'), { recursive: true });
  writeFileSync(
    join(copy, 'package.json'),
    JSON.stringify({ ...JSON.parse(readFileSync('package.json')), scripts: {} }),
  );
  const [{ filename }] = JSON.parse(await npm(['pack', '--json'], { cwd: copy }));
  // GNU tar would take a drive letter for a host name.
  execFileSync('tar', ['xzf', `../../copy/${filename}`, '--strip-components=1'], { cwd: installed });
  symlinkSync(resolve('node_modules/zod'), join(project, 'node_modules/zod'), 'junction');
  cpSync('examples/embed', project, { recursive: true });

  const files = createFolderHandler(project);
  const serveWithPolicy = (path, response, request) => {
    if (!path.endsWith('frame.html')) response.setHeader('Content-Security-Policy', POLICY);
    return files(path, response, request);
  };
  server = await startServer({ '/strict/': serveWithPolicy, '/': files }, 0);
});

test.afterAll(async () => {
  await server.close();
  rmSync(project, { recursive: true });
});

async function visit(page, path) {
  await page.goto(server.url + path);
  await page.evaluate(() => {
    window.deskshop = window.desktop;
    return window.desktop.ready;
  });
}

test('the example runs from a script tag, under the documented policy', async ({ page }) => {
  const violations = [];
  page.on('console', (message) => {
    if (/Content Security Policy/.test(message.text())) violations.push(message.text());
  });
  await visit(page, 'strict/');
  await (await addWidget(page, widgetFile('counter', COUNTER))).getByRole('button').click();
  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await expect(page.getByRole('dialog').getByText('Pomodoro').first()).toBeVisible();

  await visit(page, 'strict/');
  await expect(wrapped(card(page, 'counter')).getByRole('button')).toHaveText('Count 1');
  expect(violations).toEqual([]);
  expect(await page.evaluate(() => localStorage.getItem('desktop-mode-widgets'))).toBeNull();

  await install(page, await widgetFile('gated', COUNTER, { manifest: { capabilities: ['edit_posts'] } }));
  expect(await page.evaluate(() => window.desktop.use('gated').catch(({ code }) => code))).toBe(
    'missing_capability',
  );
  expect(await page.evaluate(() => Object.keys(window.desktopModeWidgets))).toEqual(['odd/counter']);
});

test('no CSS leaks into or out of the desktop, and destroy leaves the page as it was', async ({ page }) => {
  await visit(page, '');
  const shop = page.getByRole('button', { name: 'Shop', exact: true });
  const readStyles = () =>
    shop.evaluate((button) => [...getComputedStyle(button)].map((name) => getComputedStyle(button)[name]));
  await shop.evaluate((button) => Promise.all(button.getAnimations().map(({ finished }) => finished)));
  const before = await readStyles();
  await page.addStyleTag({
    content: 'body, button, div { color: red; font: italic 40px cursive; letter-spacing: 9px }',
  });
  expect(await readStyles()).toEqual(before);
  expect(
    await page.evaluate(() => [document.styleSheets.length, document.adoptedStyleSheets.length]),
  ).toEqual([2, 0]);

  const body = `container.textContent = ctx.storage.get('last') ?? 'new'; return () => ctx.storage.set('last', 'saved');`;
  await addWidget(page, widgetFile('tidy', body));
  await page.evaluate(() => window.desktop.destroy());
  await expect(page.locator('#desktop > *')).toHaveCount(0);
  expect(await page.evaluate(() => Object.keys(window.desktopModeWidgets))).toEqual([]);

  await page.addScriptTag({ url: 'page.js' });
  await expect(wrapped(card(page, 'tidy')).getByText('saved')).toBeVisible();
});

test('the package type-checks and runs under a bundler, with and without its UI', async ({ page }) => {
  writeFileSync(
    join(project, 'app.ts'),
    `import { createDeskshop, createRegistry, type Deskshop, type ManifestFile, type Mount, type SandboxedMount } from 'deskshop';
    export const manifest: ManifestFile = { type: 'widget', slug: 'a', name: 'A', version: '1' };
    export const mount: Mount = (container, ctx) => void container.append(ctx.theme.get().mode);
    // @ts-expect-error: the types are real
    export const wrong = () => createDeskshop(document.body, { theme: 'sepia' });
    const asked: string[] = [];
    const desktop: Deskshop = location.search
      ? createRegistry({ consent: (bundles) => asked.push(...bundles.map(({ name }) => name)) > 0 })
      : createDeskshop(document.querySelector('main'));
    const place = (id: string, box: HTMLElement): (() => Promise<void>) =>
      (window.desktopModeWidgets?.[id] as SandboxedMount)(box);
    Object.assign(window, { desktop, asked, place });`,
  );
  const tsc = [
    resolve('node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'app.ts',
  ];
  execFileSync(process.execPath, tsc, { cwd: project, stdio: 'inherit' });
  await build({
    absWorkingDir: project,
    entryPoints: ['app.ts'],
    bundle: true,
    format: 'esm',
    splitting: true,
    outdir: 'built',
  });
  writeFileSync(
    join(project, 'app.html'),
    '<!doctype html><main style="height:600px"></main><script type="module" src="built/app.js"></script>',
  );

  await visit(page, 'app.html?bare');
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await install(page, await widgetFile('counter', COUNTER, { manifest: { icon: 'dashicons-clock' } }));
  // The page loads the `jobs` chunk, to read a zip itself, only if the worker fails.
  expect(requests.join().match(/read-worker|jobs-/g)).toEqual(['read-worker']);
  expect(await page.evaluate(() => [window.asked, document.querySelector('main').children.length])).toEqual([
    ['counter'],
    0,
  ]);
  await page.evaluate(() => void window.place('odd/counter', document.querySelector('main')));
  await wrapped(page.locator('main')).getByRole('button', { name: 'Count 0' }).click();

  await visit(page, 'app.html');
  await page.getByRole('button', { name: 'Add widget' }).first().click();
  await expect(page.locator('img.ds-dashicon')).toHaveAttribute('src', /^data:image\/svg.*path/);
  await page.evaluate(() => window.desktop.use('counter'));
  await expect(wrapped(card(page, 'counter')).getByRole('button')).toHaveText('Count 1');
});
