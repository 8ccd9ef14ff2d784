import { expect, test } from '@playwright/test';
import { serve, widgetFile } from '../e2e/harness.ts';
import { callApi } from '../e2e/server/account-helpers.ts';

/** It counts its starts, and reports its storage to the page. */
const WIDGET = `
  const report = () => top.postMessage({ starts: ctx.storage.get('starts'), text: ctx.storage.get('text') }, '*');
  ctx.storage.set('starts', (ctx.storage.get('starts') ?? 0) + 1);
  ctx.storage.onChange(report);
  report();`;

/** Defines the test of sync for another engine. `startBrowser` resolves to `{ goto, evaluate, stop }`. */
export function defineSyncTest(startBrowser) {
  test("a bundle and its data follow to a second device, which shows a script's value live", async () => {
    const server = await serve();
    const browser = await startBrowser();
    const readReport = () => browser.evaluate(() => window.report);

    async function signIn(url) {
      await browser.goto(url);
      const { code } = await (await callApi(server, 'GET', '/pair/refresh')).json();
      await browser.evaluate((otp) => {
        addEventListener('message', ({ data }) => data?.starts && Object.assign(window, { report: data }));
        return window.deskshop.pair(otp);
      }, code);
    }

    try {
      await signIn(server.url);
      await browser.evaluate(
        async (base64) => {
          const findButton = () =>
            [...document.querySelectorAll('button')].find((each) => each.textContent === 'Allow and install');
          setInterval(() => findButton()?.click(), 50);
          await window.deskshop.install(
            new Blob([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))]),
          );
          await window.deskshop.use('starts');
        },
        (await widgetFile('starts', WIDGET)).buffer.toString('base64'),
      );
      await expect.poll(readReport).toEqual({ starts: 1, text: null });
      await expect.poll(async () => (await callApi(server, 'GET', '/data/starts/starts')).json()).toBe(1);
      await browser.evaluate(() => window.deskshop.sync());

      // Another host name has storage and cookies of its own.
      await signIn(server.url.replace('127.0.0.1', 'localhost'));
      await expect.poll(readReport).toEqual({ starts: 2, text: null });
      await callApi(server, 'PUT', '/data/starts/text', { body: 'live' });
      await expect.poll(readReport).toEqual({ starts: 2, text: 'live' });
    } finally {
      await browser.stop();
      await server.stop();
    }
  });
}
