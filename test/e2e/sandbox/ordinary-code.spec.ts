import { readFile } from 'node:fs/promises';
import { addWidget, card, expect, getSandboxFrame, reload, test, widgetFile } from '../harness.ts';
import { listen } from './listener.ts';

const DOT =
  '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"><circle cx="3" cy="3" r="3"/></svg>';

test('localStorage, a form, confirm, a download and a link', async ({ desktop: page, context }) => {
  const server = await listen();
  const body = `
    container.innerHTML = \`<form><input aria-label="Name"><button>Save</button></form><output></output>
      <button id="file">Export</button> <a href="${server.origin}/docs" target="_blank">Docs</a>\`;
    const draw = () => { container.querySelector('output').value = localStorage.name + '/' + Object.keys(localStorage); };
    container.querySelector('form').onsubmit = (event) => {
      event.preventDefault();
      if (confirm('Sure?')) localStorage.setItem('name', event.target[0].value);
      draw();
    };
    container.querySelector('#file').onclick = () =>
      Object.assign(document.createElement('a'), { href: URL.createObjectURL(new Blob(['saved'])), download: 'a.txt' }).click();
    draw();`;
  const widget = await addWidget(page, widgetFile('plain', body));
  page.once('dialog', (dialog) => dialog.accept());
  await widget.getByLabel('Name').fill('Tea');
  await widget.getByRole('button', { name: 'Save' }).click();
  await expect(widget.locator('output')).toHaveText('Tea/name');
  await reload(page);
  await expect(widget.locator('output')).toHaveText('Tea/name');

  const downloading = page.waitForEvent('download');
  await widget.getByRole('button', { name: 'Export' }).click();
  expect(await readFile(await (await downloading).path(), 'utf8')).toBe('saved');

  await widget.getByRole('link').click();
  await expect(page.getByText(`${server.origin}/docs`)).toBeVisible();
  expect(server.requests).toEqual([]);
  const opening = context.waitForEvent('page');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await expect((await opening).getByText('hello')).toBeVisible();
  await expect(card(page, 'plain')).toHaveAttribute('data-state', 'running');
  server.close();
});

test('copying works on a click, and at other times only with the permission', async ({
  desktop: page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const body = (text) => `
    container.innerHTML = '<button>Copy</button><output></output>';
    const copy = (text) => navigator.clipboard.writeText(text).then(() => 'copied', (error) => error.code)
      .then((result) => { container.lastChild.value = result; });
    container.firstChild.onclick = () => copy('clicked');
    container.firstChild.focus();
    await copy('${text}');`;
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

  const plain = await addWidget(page, widgetFile('ungranted', body('unasked')));
  await expect(plain.locator('output')).toHaveText('permission_denied');
  await plain.getByRole('button').click();
  await expect(plain.locator('output')).toHaveText('copied');
  expect(await clipboard()).toBe('clicked');

  await addWidget(page, widgetFile('granted', body('granted'), { manifest: { permissions: ['clipboard'] } }));
  expect(await clipboard()).toBe('granted');
});

test('its own files are found by relative path', async ({ desktop: page }) => {
  const body = `
    container.innerHTML = '<img id="markup" src="art/dot.svg"><i>.</i><b style="background:url(./art/dot.svg)">.</b>';
    const loaded = (src) => new Promise((done) => Object.assign(new Image(), { onload() { done(this.width); }, onerror: () => done(0), src }));
    const xhr = new XMLHttpRequest();
    xhr.open('GET', 'data.json');
    await new Promise((done) => { xhr.onload = done; xhr.send(); });
    window.found = {
      images: await Promise.all(['ART/dot.svg', ctx.assetUrl('art/dot.svg'), ctx.pluginUrl + 'art/dot.svg'].map(loaded)),
      fetched: await (await fetch('./data.json')).json(),
      missing: (await fetch('nothing.json')).status,
      xhr: xhr.responseText,
      imported: (await import('./lib/a.js')).a(),
    };`;
  const files = {
    'art/dot.svg': DOT,
    'data.json': '[1]',
    'css/main.css': '@import "more.css"; i { background: url("../art/dot.svg") }',
    'css/more.css': 'i { width: 33px; display: block }',
    'lib/a.js': 'import { b } from "./b.js"; export const name = "a"; export const a = () => b();',
    'lib/b.js':
      'import { name } from "./a.js"; export const b = () => name + " " + import.meta.url.split("/").pop();',
  };
  const widget = await addWidget(
    page,
    widgetFile('files', body, { manifest: { css: ['css/main.css'] }, files }),
  );
  const frame = await getSandboxFrame(card(page, 'files'));
  expect(await frame.evaluate(() => window.found)).toEqual({
    images: [7, 7, 7],
    fetched: [1],
    missing: 404,
    xhr: '[1]',
    imported: 'a b.js',
  });
  await expect(widget.locator('#markup')).toHaveJSProperty('naturalWidth', 7);
  await expect(widget.locator('i')).toHaveCSS('width', '33px');
  for (const tag of ['i', 'b']) await expect(widget.locator(tag)).toHaveCSS('background-image', /blob:/);
});

test('an entry may be a module that exports its mount', async ({ desktop: page }) => {
  const files = {
    'widget.js':
      'import { word } from "./word.js"; export default (container) => { container.textContent = word; };',
    'word.js': 'export const word = "modular";',
  };
  await expect(
    (await addWidget(page, widgetFile('module', '', { files }))).getByText('modular'),
  ).toBeVisible();
});

test('a save that waits for a pause in typing survives a reload', async ({ desktop: page }) => {
  const body = `
    const field = container.appendChild(document.createElement('textarea'));
    field.value = ctx.storage.get('text') ?? '';
    let typedAt;
    const save = () => Date.now() - typedAt < 9000 ? setTimeout(save, 9000) : ctx.storage.set('text', field.value);
    field.oninput = () => { if (!typedAt) setTimeout(save, 9000); typedAt = Date.now(); };
    addEventListener('pagehide', () => ctx.storage.set('left', true));
    field.placeholder = 'left: ' + ctx.storage.get('left');`;
  const widget = await addWidget(page, widgetFile('slow-saver', body));
  await widget.getByRole('textbox').pressSequentially('milk');
  // The save races the next page. With a network's delay, the machine's load does not pick the winner.
  await page.route(page.url(), (route) => setTimeout(() => route.continue(), 500));
  await reload(page);
  await expect(widget.getByRole('textbox')).toHaveValue('milk');
  await expect(widget.getByRole('textbox')).toHaveAttribute('placeholder', 'left: true');
});

test('links, forms and images work behind stopPropagation and in a shadow root', async ({
  desktop: page,
}) => {
  const body = `
    const root = container.attachShadow({ mode: 'open' });
    root.innerHTML = \`<a href="#">Top</a> <a href="help.txt">Help</a> <img src="dot.svg">
      <form><button>Send</button></form><dialog open><form><button formmethod="dialog">Shut</button></form></dialog>\`;
    root.addEventListener('click', (event) => event.stopPropagation());`;
  const widget = await addWidget(
    page,
    widgetFile('shady', body, { files: { 'help.txt': 'help', 'dot.svg': DOT } }),
  );
  await widget.getByText('Shut').click();
  await expect(widget.getByText('Shut')).toBeHidden();
  for (const name of ['Top', 'Send']) await widget.getByText(name).click();
  const downloading = page.waitForEvent('download');
  await widget.getByText('Help').click();
  expect(await readFile(await (await downloading).path(), 'utf8')).toBe('help');
  await expect(widget.locator('img')).toHaveJSProperty('naturalWidth', 7);
});
