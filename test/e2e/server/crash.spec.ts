import { addWidget, card, expect, getSandboxFrame, serve, widgetFile } from '../harness.ts';
import { callApi, test } from './account-helpers.ts';
import { pair, running, settle } from './sync-helpers.ts';

const KILLS = 20;
const LOG = widgetFile('log', 'Object.assign(window, { ctx }); ctx.storage.onChange(() => {});');

test('the server is killed in the middle of writes, again and again, and loses none that it acknowledged', async ({
  openDevice,
}, testInfo) => {
  test.slow();
  const args = ['serve', '--data', testInfo.outputPath('data')];
  let server = await serve(args);
  try {
    const laptop = await openDevice(server.url);
    await addWidget(laptop, LOG);
    await pair(server, laptop);
    // A device that finds a commit missing sends it again, which would hide the loss.
    const recoveries = [];
    laptop.on('response', async (response) => {
      const body = response.url().endsWith('/sync') && (await response.json().catch(() => undefined));
      if (body?.commonRevision !== undefined) recoveries.push(body.commonRevision);
    });
    const frame = await getSandboxFrame(card(laptop, 'log'));
    const acknowledged = [];
    let count = 0;
    let interrupted = 0;

    /** Writes until the server is gone. `write` resolves once the server has acknowledged its key. */
    async function keepWriting(write) {
      for (;;) {
        const key = `key${count++}`;
        if (!(await write(key).catch(() => false))) return void interrupted++;
        acknowledged.push(key);
      }
    }
    const writeByScript = async (key) => (await callApi(server, 'PUT', `/data/log/${key}`, { body: key })).ok;
    async function writeInBrowser(key) {
      // The frame's messages arrive in order, so the page has the write when it answers the call.
      await frame.evaluate((name) => ctx.storage.set(name, name) && ctx.settings.set({}), key);
      await laptop.evaluate(() => window.deskshop.sync());
      return true;
    }

    for (let kill = 0; kill < KILLS; kill++) {
      const before = acknowledged.length;
      await laptop.evaluate(() => window.deskshop.sync());
      const writers = [writeByScript, writeByScript, writeInBrowser].map(keepWriting);
      await expect.poll(() => acknowledged.length, { intervals: [5] }).toBeGreaterThan(before + 5 + kill);
      await server.stop('SIGKILL');
      await Promise.all(writers);
      server = await serve([...args, '--port', new URL(server.url).port]);
      for (const key of acknowledged.slice(before))
        expect(await (await callApi(server, 'GET', `/data/log/${key}`)).json()).toBe(key);
    }

    await settle(laptop);
    const phone = await openDevice(server.url);
    await pair(server, phone);
    await running(phone, 'log');
    const keys = await (await getSandboxFrame(card(phone, 'log'))).evaluate(() => ctx.storage.keys().sort());
    expect(keys).toEqual(expect.arrayContaining(acknowledged));
    expect(keys).toEqual(await frame.evaluate(() => ctx.storage.keys().sort()));
    expect([interrupted, recoveries]).toEqual([3 * KILLS, []]);
  } finally {
    await server.stop();
  }
});
