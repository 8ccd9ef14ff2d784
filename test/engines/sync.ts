import { expect, test } from '@playwright/test';
import { serve, widgetFile } from '../e2e/harness.ts';
import { callApi } from '../e2e/server/account-helpers.ts';
import { startSource } from '../server/source.ts';

/** It counts its starts, and reports its storage and what it can read of a site to the page. */
const WIDGET = `
  const report = () => top.postMessage({ starts: ctx.storage.get('starts'), text: ctx.storage.get('text') }, '*');
  ctx.storage.set('starts', (ctx.storage.get('starts') ?? 0) + 1);
  ctx.storage.onChange(report);
  report();
  ctx.fetch(SOURCE).then((reply) => reply.text(), ({ code }) => code).then((fetched) => top.postMessage({ fetched }, '*'));`;

/** Defines the test of sync for another engine. `startBrowser` resolves to `{ goto, evaluate, stop }`. */
export function defineSyncTest(startBrowser) {
  test("a bundle and its data follow to a second device, which shows a script's value and a site's", async () => {
    const source = await startSource((_, response) => response.end('no CORS'));
    const server = await serve(['serve', '--allow-origin', source.origin]);
    const browser = await startBrowser();
    const readReport = () => browser.evaluate(() => window.report);

    const readFetched = () => browser.evaluate(() => window.fetched);

    async function visit(url) {
      await browser.goto(url);
      await browser.evaluate(() =>
        addEventListener('message', ({ data }) =>
          Object.assign(window, data?.starts ? { report: data } : data?.fetched && data),
        ),
      );
    }

    async function signIn() {
      const { code } = await (await callApi(server, 'GET', '/pair/refresh')).json();
      await browser.evaluate((otp) => window.deskshop.pair(otp), code);
    }

    try {
      const code = WIDGET.replace('SOURCE', JSON.stringify(source.origin));
      const file = await widgetFile('starts', code, { manifest: { network: [source.origin] } });
      await visit(server.url);
      await browser.evaluate(async (base64) => {
        const findButton = () =>
          [...document.querySelectorAll('button')].find((each) => each.textContent === 'Allow and install');
        setInterval(() => findButton()?.click(), 50);
        await window.deskshop.install(
          new Blob([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))]),
        );
        await window.deskshop.use('starts');
      }, file.buffer.toString('base64'));
      await expect.poll(readReport).toEqual({ starts: 1, text: null });
      await expect.poll(readFetched).toBe('cors_blocked');
      await signIn();
      await expect.poll(async () => (await callApi(server, 'GET', '/data/starts/starts')).json()).toBe(1);
      await browser.evaluate(() => window.deskshop.sync());

      // Another host name has storage and cookies of its own.
      await visit(server.url.replace('127.0.0.1', 'localhost'));
      await signIn();
      await expect.poll(readFetched).toBe('no CORS');
      await expect.poll(readReport).toEqual({ starts: 2, text: null });
      await callApi(server, 'PUT', '/data/starts/text', { body: 'live' });
      await expect.poll(readReport).toEqual({ starts: 2, text: 'live' });
    } finally {
      await browser.stop();
      await server.stop();
      await source.stop();
    }
  });
}
