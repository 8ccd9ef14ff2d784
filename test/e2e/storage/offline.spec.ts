import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildOffline } from '../../../scripts/build/offline.ts';
import { createFolderHandler, startServer } from '../../../src/cli/server.ts';
import { addWidget, COUNTER, card, expect, inside, open, reload, test, widgetFile } from '../harness.ts';

test.use({ serviceWorkers: 'allow' });

test('after one visit the desktop is a web app that starts offline, and a new release reaches it', async ({
  page,
  context,
}, testInfo) => {
  const site = testInfo.outputPath('site');
  cpSync(fileURLToPath(new URL('../../../dist/site', import.meta.url)), site, { recursive: true });
  const files = createFolderHandler(site);
  let online = true;
  const server = await startServer(
    {
      '/some/path/': async (path, response, request) => {
        if (online) await files(path, response, request);
        else response.destroy();
      },
    },
    0,
  );
  try {
    await open(page, `${server.url}some/path/`);
    await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
    const browser = await context.newCDPSession(page);
    const { installabilityErrors } = await browser.send('Page.getInstallabilityErrors');
    expect(installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito')).toEqual([]);
    const { data } = await browser.send('Page.getAppManifest');
    for (const { src, sizes } of JSON.parse(data).icons) {
      const png = readFileSync(`${site}/${src}`);
      expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
    }

    // Nothing that installs or runs a widget has been loaded yet.
    online = false;
    await open(page, `${server.url}some/path/?from=launcher`);
    await (await addWidget(page, widgetFile('counter', COUNTER))).getByText('Count 0').click();
    await expect(page.getByText('A new version')).toHaveCount(0);

    const index = `${site}/index.html`;
    writeFileSync(index, readFileSync(index, 'utf8').replace('</title>', ' 2</title>'));
    await buildOffline(site);
    online = true;
    await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
    });
    await expect(page.getByText('A new version of Deskshop is ready.')).toBeVisible();
    online = false;
    await page.getByRole('button', { name: 'Reload' }).click();
    await expect(page).toHaveTitle('Deskshop 2');
    await expect(inside(card(page, 'counter')).getByText('Count 1')).toBeVisible();

    writeFileSync(index, readFileSync(index, 'utf8').replace(' 2</title>', ' 3</title>'));
    online = true;
    await reload(page);
    await expect(page).toHaveTitle('Deskshop 3');
  } finally {
    await server.close();
  }
});
