import { addWidget, card, expect, install, reload, test, widgetFile, wrapped } from '../harness.ts';
import { appFile, openApp } from '../scenes/fixtures.ts';
import { collectLog, expectResults, toScript, WAV } from './checks.ts';
import { FILE_CHECKS, FILES } from './file-checks.ts';
import { listen } from './listener.ts';

test("a widget's own files load by any web API", async ({ desktop: page }) => {
  const log = collectLog(page);
  // Written so that the script does not look like one that needs a real URL.
  const script = toScript(FILE_CHECKS).replace('location.origin', 'location["origin"]');
  const files = {
    ...FILES,
    'work/classic.js': FILES['work/classic.js'].replace('.pathname', '["pathname"]'),
  };
  const widget = await addWidget(page, widgetFile('loader', script, { files }));
  await expectResults(widget, FILE_CHECKS);
  expect(await widget.locator('html').evaluate(() => location.protocol)).toBe('about:');
  expect(log).toEqual([]);
});

test("a page's own files load by any web API", async ({ desktop: page }) => {
  const log = collectLog(page);
  const files = { ...FILES, 'main.js': toScript(FILE_CHECKS) };
  const app = await openApp(page, appFile('loader', '<script src="main.js"></script>', { files }));
  await expectResults(app, FILE_CHECKS);
  expect(log).toEqual([]);
});

test('every getter works, and what could only throw is absent', async ({ desktop: page }) => {
  const checks = {
    'getters that throw': [
      `const throwing = [];
       for (const owner of [window, navigator, document]) for (const name in owner) { try { owner[name]; } catch { throwing.push(name); } }
       return throwing;`,
      [],
    ],
    globals: [
      `return ['indexedDB', 'caches', 'cookieStore', 'SharedWorker', 'showSaveFilePicker', 'navigation'].filter((name) => name in window);`,
      [],
    ],
    navigator: [
      `return ['serviceWorker', 'storage', 'locks', 'wakeLock', 'share'].filter((name) => name in navigator);`,
      [],
    ],
  };
  await expectResults(await addWidget(page, widgetFile('guarded', toScript(checks))), checks);
  await expectResults(
    await openApp(page, appFile('guarded-app', `<script>${toScript(checks)}</script>`)),
    checks,
  );
});

test('cookies are kept with the data of their own card', async ({ desktop: page }) => {
  const body = `
    container.innerHTML = '<button>Set</button><output></output>';
    const draw = () => { container.lastChild.value = JSON.stringify([document.cookie, localStorage.length, ctx.storage.keys()]); };
    container.firstChild.onclick = () => { document.cookie = 'unit=celsius; max-age=3600'; draw(); };
    draw();`;
  const widget = await addWidget(page, widgetFile('baker', body));
  await widget.getByRole('button').click();
  await reload(page);
  await expect(widget.locator('output')).toHaveText('["unit=celsius",0,[]]');
  await expect((await addWidget(page, widgetFile('guest', body))).locator('output')).toHaveText('["",0,[]]');
  expect(await page.evaluate(() => document.cookie)).toBe('');
});

test('what is missing, blocked or refused by CORS is named', async ({ desktop: page }) => {
  const log = collectLog(page);
  const api = await listen({ cors: false });
  const body = `<script src="gone.js"></script><script type="module">import './lost.js';</script>
    <link rel="stylesheet" href="main.css"><img src="gone.png"><iframe src="gone.html"></iframe>
    <object data="notes.txt"></object><p>Text</p>
    <script>
      fetch('gone.json');
      const xhr = new XMLHttpRequest(); xhr.open('GET', 'gone.xml'); xhr.onload = () => document.body.append('Status ' + xhr.status); xhr.send();
      new Worker('idle.js'); new Worker('worker.js');
      fetch('${api.origin}/secret').catch(() => {});
    </script>`;
  const files = {
    'main.css': 'p { background: url(paper.png) }',
    'notes.txt': 'Notes',
    'worker.js': 'fetch("data.bin")',
  };
  const app = await openApp(page, appFile('careless', body, { files, manifest: { network: [api.origin] } }));
  await expect(app.getByText('Status 404')).toBeVisible();
  const missing = [
    'gone.js',
    'lost.js',
    'gone.png',
    'gone.html',
    'paper.png',
    'gone.json',
    'gone.xml',
    'idle.js',
    'data.bin',
  ];
  await expect
    .poll(() => new Set(log))
    .toEqual(
      new Set([
        ...missing.map((path) => `The bundle has no file "${path}".`),
        expect.stringMatching(/^The file "notes.txt" was blocked/),
        expect.stringMatching(new RegExp(`^A request to ${api.origin} failed\\. .*CORS`)),
      ]),
    );
  api.close();
});

test("a script's only mount is used, whatever its id", async ({ desktop: page }) => {
  const register = (...ids) => ({
    files: {
      'widget.js': ids
        .map((id) => `(window.openStationWidgets ??= {})['${id}'] = (box) => { box.textContent = '${id}'; };`)
        .join('\n'),
    },
  });
  await expect(
    (await addWidget(page, widgetFile('only', '', register('acme/tides')))).getByText('acme/tides'),
  ).toBeVisible();
  await expect(
    (await addWidget(page, widgetFile('moon', '', register('acme/sun', 'acme/moon')))).getByText('acme/moon'),
  ).toBeVisible();
  await install(page, await widgetFile('several', '', register('acme/sun', 'acme/moon')));
  await page.evaluate(() => window.deskshop.use('several'));
  await expect(card(page, 'several')).toContainText('several mounts (acme/sun, acme/moon)');
});

test('a script may wait for the page to load before it registers', async ({ desktop: page }) => {
  const script = `document.addEventListener('DOMContentLoaded', () => {
    desktopModeWidgets['odd/patient'] = (box) => { box.textContent = 'Loaded'; }; });`;
  const widget = await addWidget(page, widgetFile('patient', '', { files: { 'widget.js': script } }));
  await expect(widget.getByText('Loaded')).toBeVisible();
});

test('a widget may be a page, with ctx and a white background', async ({ desktop: page }) => {
  const files = {
    'card.html': '<p></p><script>document.querySelector("p").append(deskshop.ctx.view)</script>',
  };
  const widget = await addWidget(page, widgetFile('paper', '', { manifest: { entry: 'card.html' }, files }));
  await expect(widget.locator('p')).toHaveText('card');
  await expect(card(page, 'paper').frameLocator('iframe').locator('iframe')).toHaveCSS(
    'background-color',
    'rgb(255, 255, 255)',
  );
});

test("frames follow the page's direction, unless they have a language of their own", async ({
  desktop: page,
}) => {
  await page.evaluate(() => {
    document.dir = 'rtl';
  });
  const widget = await addWidget(page, widgetFile('script', 'container.textContent = "Text";'));
  const asPage = (slug, html) =>
    addWidget(page, widgetFile(slug, '', { manifest: { entry: 'a.html' }, files: { 'a.html': html } }));
  const plain = await asPage('plain', '<p>Text');
  await asPage('english', '<html lang="en"><p>Text');
  await expect(widget.locator('body')).toHaveCSS('direction', 'rtl');
  await expect(plain.locator('body')).toHaveCSS('direction', 'rtl');
  await expect(wrapped(card(page, 'english')).locator('body')).toHaveCSS('direction', 'ltr');
  await page.evaluate(() => {
    document.dir = 'ltr';
  });
  for (const frame of [widget, plain]) await expect(frame.locator('body')).toHaveCSS('direction', 'ltr');
});

test('a frame gets a direction that changes while it is starting', async ({ desktop: page }) => {
  const widget = await addWidget(page, widgetFile('script', 'container.textContent = "Text";'));
  // A frame is added after its turn has come, and before it is sent its first message.
  await page.addInitScript(() => {
    new MutationObserver(() => {
      if (window === top && !document.dir && document.querySelector('iframe')) document.dir = 'rtl';
    }).observe(document, { subtree: true, childList: true });
  });
  await page.reload();
  await expect(widget.locator('body')).toHaveText('Text');
  await expect(widget.locator('body')).toHaveCSS('direction', 'rtl');
});

test('Escape during a composition leaves a view open', async ({ desktop: page }) => {
  const body = `
    if (ctx.view === 'card') {
      container.appendChild(document.createElement('button')).onclick = () => ctx.fullscreen.open();
      return;
    }
    const field = container.appendChild(document.createElement('textarea'));
    field.onkeydown = (event) => { if (event.isComposing) ctx.toast('Composing'); };`;
  const widget = await addWidget(
    page,
    widgetFile('editor', body, { manifest: { views: { fullscreen: true } } }),
  );
  await widget.getByRole('button').click();
  const view = page.locator('.ds-fullscreen');
  await view.frameLocator('iframe').getByRole('textbox').click();
  await page.evaluate(() => {
    window.relayed = 0;
    addEventListener('keydown', () => window.relayed++, true);
  });
  const browser = await page.context().newCDPSession(page);
  await browser.send('Input.imeSetComposition', { text: 'に', selectionStart: 1, selectionEnd: 1 });
  await page.keyboard.press('Escape');
  await expect(page.getByText('Composing')).toBeVisible();
  await browser.send('Input.insertText', { text: 'に' });
  await page.keyboard.press('Escape');
  await expect(view).toBeHidden();
  expect(await page.evaluate(() => window.relayed)).toBe(1);
});

test('a click anywhere on the desktop lets an alarm ring', async ({ desktop: page, site }) => {
  const body = `
    const ring = () => new Audio('ding.wav').play().then(
      () => console.log('alarm rang'),
      (error) => { console.log('alarm ' + error.name); setTimeout(ring, 100); });
    ring();`;
  await addWidget(page, widgetFile('alarm', body, { files: { 'ding.wav': WAV } }));
  // A driver's script counts as a gesture, so from here on the test only listens, and moves the mouse.
  const fresh = await page.context().newPage();
  const refused = fresh.waitForEvent('console', (message) => message.text() === 'alarm NotAllowedError');
  await fresh.goto(site);
  await refused;
  const rang = fresh.waitForEvent('console', (message) => message.text() === 'alarm rang');
  await fresh.mouse.click(300, 500);
  expect((await rang).type()).toBe('log');
});
