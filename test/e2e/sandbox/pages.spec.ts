import { readFile } from 'node:fs/promises';
import { addWidget, expect, inside, install, test, widgetFile } from '../harness.ts';
import { appFile, getWindow, installAndUse, openApp } from '../scenes/fixtures.ts';
import { collectLog, DOT, openWithoutFrameUrl } from './checks.ts';

/** Shows the page's location and what the pages before it have left. `const` would throw in a shared realm. */
const STATUS = `<output></output><script>
  const visits = sessionStorage.visits = Number(sessionStorage.visits ?? 0) + 1;
  const draw = () => {
    const path = location.host ? location.pathname + location.search : '';
    document.querySelector('output').value = [path + location.hash, visits, localStorage.note].join(' ').trim();
  };
  onhashchange = draw; draw();</script>`;

const HOME = `<h1>Home</h1>${STATUS}
  <a href="docs/?page=2#top">Docs</a> <a href="index.html#end">End</a> <a href="gone.html">Gone</a>
  <a href="moved.html">Moved</a> <a href="data.csv" download="export.csv">Export</a>
  <form action="docs/index.html"><input name="q" value="tea"><button>Search</button></form>
  <button onclick="localStorage.note = 'saved'; location.href = 'docs/index.html'">Assign</button>
  <button onclick="history.pushState(null, '', '/users/5#tab'); location.reload()">Reload</button>`;

const SITE = {
  'docs/index.html': `<h1>Docs</h1>${STATUS}<img src="../dot.svg"><button onclick="history.back()">Back</button>`,
  'moved.html': '<meta http-equiv="refresh" content="0; url=docs/">',
  'dot.svg': DOT,
  'data.csv': 'a,b',
};

async function expectPage(app, title, status) {
  await expect(app.getByRole('heading')).toHaveText(title);
  await expect(app.locator('output')).toHaveText(status);
}

test('links, forms, location and history lead from page to page', async ({ desktop: page }) => {
  const log = collectLog(page);
  const app = await openApp(page, appFile('site', HOME, { files: SITE }));
  const click = (name) => app.getByText(name, { exact: true }).click();
  await expectPage(app, 'Home', '/ 1');
  await click('End');
  await expectPage(app, 'Home', '/#end 1');

  await click('Docs');
  await expectPage(app, 'Docs', '/docs/?page=2#top 2');
  await expect(app.locator('img')).toHaveJSProperty('naturalWidth', 7);
  await click('Back');
  await expect(app.getByRole('heading')).toHaveText('Home');

  await click('Search');
  await expectPage(app, 'Docs', '/docs/index.html?q=tea 4');
  await click('Back');
  await click('Assign');
  await expectPage(app, 'Docs', '/docs/index.html 6 saved');
  await click('Back');
  await click('Reload');
  await expectPage(app, 'Home', '/users/5#tab 8 saved');
  expect(log).toEqual([]);
});

test('a link downloads a file, follows a redirect, or names the page that is missing', async ({
  desktop: page,
}) => {
  const log = collectLog(page);
  const app = await openApp(page, appFile('site', HOME, { files: SITE }));
  const downloading = page.waitForEvent('download');
  await app.getByText('Export').click();
  expect((await downloading).suggestedFilename()).toBe('export.csv');
  expect(await readFile(await (await downloading).path(), 'utf8')).toBe('a,b');
  await app.getByText('Gone').click();
  await expect.poll(() => log).toEqual(['The bundle has no file "gone.html".']);
  await app.getByText('Moved').click();
  await expectPage(app, 'Docs', '/docs/ 2');
});

test('a link that is clicked outside the document is offered like any other', async ({ desktop: page }) => {
  const body = `Object.assign(document.createElement('a'), { href: 'https://example.test/docs' }).click();`;
  await addWidget(page, widgetFile('linker', body));
  await expect(page.getByText('https://example.test/docs')).toBeVisible();
});

test('a redirect in the head keeps the session, and markup keeps its meaning', async ({ desktop: page }) => {
  const files = {
    'index.html': `<script>sessionStorage.from = 'head'; location.href = 'next.html';</script>`,
    'next.html': `<link rel="icon" href="dot.svg"><link rel="preload" as="style" href="wide.css" onload="rel = 'stylesheet'">
      <form name="close"></form><svg><template></template></svg>
      <pre>\n\nx</pre><output></output><script src="lib.js"></script>`,
    'lib.js': `document.querySelector('output').value = JSON.stringify([sessionStorage.from,
      document.querySelector('pre').textContent, document.querySelectorAll('[rel=icon], [src$="lib.js"]').length]);`,
    'wide.css': 'pre { width: 33px }',
    'dot.svg': DOT,
  };
  const app = await openApp(page, appFile('redirect', '', { files }));
  await expect(app.locator('output')).toHaveText(JSON.stringify(['head', '\nx', 2]));
  await expect(app.locator('pre')).toHaveCSS('width', '33px');
});

test("a page's own base is used by its scripts and links, on any route", async ({ desktop: page }) => {
  const files = {
    ...SITE,
    'index.html': `<base href="docs/"><a href="index.html">Docs</a><output></output><script>
      history.pushState(null, '', '/users/5/posts');
      document.querySelector('output').value = new URL(document.baseURI).pathname;</script>`,
  };
  const app = await openApp(page, appFile('based', '', { files }));
  await expect(app.locator('output')).toHaveText('/docs/');
  await app.getByRole('link').click();
  await expectPage(app, 'Docs', '/docs/index.html 1');
});

test('a build whose base is the path of its site is served under that path', async ({ desktop: page }) => {
  const files = {
    ...SITE,
    'index.html':
      '<base href="/my-app/"><a href="docs/">Docs</a><output></output><script src="main.js"></script>',
    'main.js': `document.querySelector('output').value = location.pathname;`,
  };
  const app = await openApp(page, appFile('based', '', { files }));
  await expect(app.locator('output')).toHaveText('/my-app/');
  await app.getByText('Docs').click();
  await expectPage(app, 'Docs', '/my-app/docs/ 1');
});

test('a script and a stylesheet that a page writes are loaded in order', async ({ desktop: page }) => {
  const body = `<script>document.write('<link rel=stylesheet href=wide.css><script src="my lib.js"><\\/script>')</script>
    <p></p><script>document.querySelector('p').append(fromLib)</script>`;
  const files = { 'my lib.js': 'var fromLib = "Written";', 'wide.css': 'p { width: 33px }' };
  const app = await openApp(page, appFile('writer', body, { files }));
  await expect(app.getByText('Written')).toHaveCSS('width', '33px');
});

test('new code starts at its entry, with an empty session', async ({ desktop: page }) => {
  const app = await openApp(page, appFile('site', HOME, { files: SITE }));
  await app.getByText('Docs').click();
  await expectPage(app, 'Docs', '/docs/?page=2#top 2');
  await install(
    page,
    await appFile('site', `<h1>New</h1>${STATUS}`, { files: SITE, manifest: { version: '2.0.0' } }),
  );
  await expectPage(app, 'New', '/ 1');
});

test('a page whose import map is not valid says so', async ({ desktop: page }) => {
  const body = '<script type="importmap">{,}</script><script type="module"></script>';
  await installAndUse(page, appFile('mapped', body));
  await expect(getWindow(page, 'mapped')).toContainText('import map is not valid');
});

test('a page that reloads without end is stopped', async ({ desktop: page }) => {
  await installAndUse(page, appFile('restless', '<script>location.reload()</script>'));
  await expect(getWindow(page, 'restless')).toContainText('It kept reloading itself', { timeout: 60_000 });
});

test('a script that routes gets a real location', async ({ desktop: page }) => {
  const body = `history.pushState(null, '', '/week?day=2'); container.textContent = location.pathname + location.search;`;
  await expect((await addWidget(page, widgetFile('router', body))).getByText('/week?day=2')).toBeVisible();
});

test('a nested page has the files, the storage and its parent', async ({ desktop: page }) => {
  const log = collectLog(page);
  const outer = `<output></output><a href="help/two.html" target="pane">Two</a>
    <script>
      const show = (text) => { document.querySelector('output').value += text + ';'; };
      localStorage.theme = 'dark';
      onmessage = ({ data }) => show(data);
      onstorage = ({ key, newValue }) => show(key + '=' + newValue);
    </script>
    <iframe name="pane" src="help/one.html" onload="contentWindow.postMessage('hello', '*')"></iframe>`;
  const files = {
    'dot.svg': DOT,
    'help/one.html': `<img src="../dot.svg"><a href="three.html">Three</a><script type="module" src="one.js"></script>`,
    'help/one.js': `onmessage = ({ data }) => parent.postMessage(data + ' ' + localStorage.theme, '*');
      document.querySelector('img').onclick = () => { localStorage.seen = 'yes'; };`,
    'help/two.html': '<h1>Second</h1>',
    'help/three.html': '<h1>Third</h1>',
  };
  const app = await openApp(page, appFile('nesting', outer, { files }));
  const pane = app.frameLocator('iframe');
  await expect(app.locator('output')).toHaveText('hello dark;');
  await expect(pane.locator('img')).toHaveJSProperty('naturalWidth', 7);
  await pane.locator('img').click();
  await expect(app.locator('output')).toHaveText('hello dark;seen=yes;');
  await pane.getByText('Three').click();
  await expect(pane.getByRole('heading')).toHaveText('Third');
  await app.getByText('Two').click();
  await expect(pane.getByRole('heading')).toHaveText('Second');

  const body = `container.innerHTML = '<iframe src="help/two.html"></iframe>';`;
  const widget = await addWidget(page, widgetFile('framed', body, { files }));
  await expect(widget.frameLocator('iframe').getByRole('heading')).toHaveText('Second');
  expect(log).toEqual([]);
});

const WITHOUT_URL = {
  'with no frameUrl': (page, site) => openWithoutFrameUrl(page, site),
  'when frame.html is out of reach': (page) => page.route('**/frame.html', (route) => route.abort()),
  'when frame.html is the empty page of an earlier release': (page) =>
    page.route('**/frame.html', (route) =>
      route.fulfill({ contentType: 'text/html', body: '<title>Widget</title>' }),
    ),
};
for (const [name, setUp] of Object.entries(WITHOUT_URL)) {
  test(`links and fragments still work ${name}`, async ({ desktop: page, site }) => {
    await setUp(page, site);
    const app = await openApp(page, appFile('site', HOME, { files: SITE }));
    await expectPage(app, 'Home', '1');
    await app.getByText('Docs').click();
    // Once frame.html has failed, the site's next frames need no wrapper.
    const next = page.url() === site ? inside(getWindow(page, 'site')) : app;
    await expectPage(next, 'Docs', '#top 2');
    await expect(next.locator('img')).toHaveJSProperty('naturalWidth', 7);
    await next.getByText('Back').click();
    await expectPage(next, 'Home', '3');
  });
}
