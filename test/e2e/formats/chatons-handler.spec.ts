import { expect, expectAccessible, getSandbox, install } from '../harness.ts';
import { test } from '../live/source.ts';
import { button, dialog } from '../server/account-helpers.ts';
import { pair } from '../server/sync-helpers.ts';
import { chooseInPalette } from '../services/probe.ts';
import { createZip, within } from './foreign.ts';

const SHEET = `<input aria-label="Address"><button id="save">Save</button><button id="cancel">Cancel</button><script>
  const answer = (verb) => parent.postMessage({ type: 'chaton:requirement-sheet:' + verb }, '*');
  save.onclick = () =>
    parent.chaton.extensionStorageKvSet('', 'url', document.querySelector('input').value).then(() => answer('confirm'));
  cancel.onclick = () => answer('dismiss');
</script>`;

/** An ES module that imports CommonJS, which requires JSON and loads an ES module in turn. */
const MAIL = {
  'chaton.extension.json': {
    id: '@acme/mail',
    name: 'Mail',
    capabilities: ['llm.tools', 'storage.kv'],
    apis: { exposes: [{ name: 'mail.send' }] },
    llm: {
      tools: [{ name: 'send', label: 'Send mail', parameters: { properties: { to: { type: 'string' } } } }],
    },
  },
  'handler.js': `
    import { send } from './lib/api.js';
    export default async function (name, { to }, ctx) {
      const { data: url } = await ctx.storageKvGet('@acme/other', 'url');
      if (url) return send(url, to);
      const requirementSheet = { title: 'Connect', html: ${JSON.stringify(SHEET)} };
      return { ok: false, error: { code: 'missing_config', message: 'No address', pending: true, requirementSheet } };
    }`,
  'lib/api.js': `
    const { path } = require('../config');
    exports.send = async (url, to) => (await import('./reply.mjs')).read(await fetch(url + path + to));`,
  'lib/reply.mjs': `
    export const read = async (reply) =>
      reply.ok ? { ok: true, data: await reply.text() } : { ok: false, error: { code: 'api_error', message: 'Status ' + reply.status } };`,
  'config.json': { path: '/send/' },
};

const COUNTER = {
  'chaton.extension.json': {
    id: '@acme/counter',
    name: 'Counter',
    capabilities: ['storage.kv'],
    ui: { mainViews: [{ viewId: 'main', webviewUrl: 'chaton-extension://@acme/counter/index.html' }] },
  },
  'index.html': '<script>const call = (...args) => chaton.extensionCall("", ...args)</script>',
  'handler.js': `#!/usr/bin/env node
    let count = 0;
    module.exports = async (name, payload, ctx) => {
      if (name === 'load') return require(payload);
      await ctx.storageKvSet('@acme/mail', 'url', ++count);
      return { ok: true, data: [name, count, process.env.STEP] };
    };`,
};

test('a handler is set up, allowed and run from the palette, and answers pages', async ({
  startServer,
  startSource,
  openDevice,
}) => {
  let status = 200;
  const source = await startSource(({ url }, response) =>
    response.writeHead(status, { 'Cache-Control': 'max-age=600' }).end(`Did ${url}`),
  );
  const server = await startServer();
  const page = await openDevice(server.url);
  await pair(server, page);
  await install(page, await createZip(MAIL));
  const palette = dialog(page, 'Command palette');
  const outcome = palette.locator('output');
  const view = page.locator('.ds-fullscreen [data-view]');

  async function runAndGetSheet() {
    await button(palette, 'Run').click();
    await expect(view).toHaveAttribute('data-state', 'running');
    return getSandbox(view);
  }
  await chooseInPalette(page, 'Send mail');
  await palette.getByLabel('To').fill('ann');
  await button(await runAndGetSheet(), 'Cancel').click();
  await expect(outcome).toHaveText('No address');
  const sheet = await runAndGetSheet();
  await sheet.getByLabel('Address').fill(source.origin);
  await button(sheet, 'Save').click();

  const prompt = palette.locator('.ds-permission-prompt');
  await expect(prompt).toContainText(`127.0.0.1:${source.port}`);
  await expectAccessible(page);
  await button(prompt, 'Allow and run again').click();
  await expect(prompt).toContainText('on its private network');
  expect(source.requests).toEqual([]);
  await button(prompt, 'Allow and run again').click();
  await expect(outcome).toHaveText('Did /send/ann');
  await expect(prompt).toBeHidden();
  // The server's cache must not hide the failure.
  status = 503;
  await button(palette, 'Run').click();
  await expect(outcome).toHaveText('Status 503');
  await button(palette, 'Close').click();

  status = 200;
  await install(page, await createZip(COUNTER));
  await page.evaluate(() => window.deskshop.use('acme-counter'));
  const results = await within(page.locator('[data-slug="acme-counter"]'), async () => [
    await call('@acme/counter', 'unlisted'),
    await call('@acme/counter', 'load', '', 'fs'),
    await call('@acme/counter', 'again'),
    await chaton.extensionStorageKvGet('', 'url'),
    await call('@acme/mail', 'mail.send', '^1.0.0', { to: 'bob' }),
    await call('@acme/mail', 'handler.js', '', { apiName: 'send', payload: {} }),
  ]);
  expect(results).toEqual([
    { ok: true, data: ['unlisted', 1, null] },
    { ok: false, error: { code: 'internal', message: 'handler.js requires "fs", which needs Node.' } },
    { ok: true, data: ['again', 2, null] },
    { ok: true, data: 2 },
    { ok: true, data: 'Did /send/bob' },
    { ok: false, error: { code: 'not_found', message: 'Mail exposes no "handler.js".' } },
  ]);
});
