import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { By, Key, until } from 'selenium-webdriver';
import { serve, widgetFile } from '../e2e/harness.ts';
import { startWebKit } from './webkit.ts';

const WAIT_MS = 30_000;
const STARTER_PACK = JSON.parse(
  readFileSync(new URL('../../catalog-sources/starter-pack.json', import.meta.url), 'utf8'),
).widgets;

/** Its word comes from a file that is stored only in the blob, unlike its code. */
const COUNTER = `
  const word = await (await fetch('word.txt')).text();
  const button = container.appendChild(document.createElement('button'));
  const draw = () => { button.textContent = word + ' ' + (ctx.storage.get('n') ?? 0); };
  button.onclick = () => { ctx.storage.set('n', 1); draw(); };
  draw();`;

let site;
let webkit;
let driver;

test.beforeAll(async () => {
  site = await serve();
});
test.afterAll(() => site?.stop());
test.afterEach(() => webkit?.stop());

const find = (locator) => driver.wait(until.elementLocated(locator), WAIT_MS);
const findButton = (name) =>
  By.xpath(
    `(//button[not(@disabled or @aria-disabled="true")][normalize-space()="${name}" or @aria-label="${name}"])[last()]`,
  );

/** A key reaches its button even while a dialog is moving, which a click may not. */
const press = (name) =>
  expect(async () => (await find(findButton(name))).sendKeys(Key.ENTER)).toPass({ timeout: WAIT_MS });
const count = async (selector) => (await driver.findElements(By.css(selector))).length;

async function expectRunning(slugs) {
  const readSlugs = () =>
    [...document.querySelectorAll('[data-widget-id][data-state=running]')].map(({ dataset }) => dataset.slug);
  await expect.poll(async () => (await driver.executeScript(readSlugs)).sort()).toEqual(slugs.toSorted());
}

const expectNoDialog = () => expect.poll(() => count('dialog[open]')).toBe(0);

async function inCard(slug, work) {
  await driver.switchTo().frame(await find(By.css(`[data-slug=${slug}][data-state=running] iframe`)));
  await work();
  await driver.switchTo().defaultContent();
}

const readButton = async () => (await find(By.css('button'))).getText();

/** Returns the text of each stored record under a prefix, or for files, whether they are a blob or bytes. */
async function readRecords(prefix) {
  const settle = (request) =>
    new Promise((done) => request.addEventListener('success', () => done(request.result)));
  const database = await settle(indexedDB.open('deskshop'));
  const range = IDBKeyRange.bound(prefix, `${prefix}~`);
  const records = await settle(database.transaction('records').objectStore('records').getAll(range));
  database.close();
  return records.map(({ text, content }) => text ?? (content instanceof Blob ? 'blob' : 'bytes'));
}

for (const isPrivate of [false, true]) {
  test(`set up, upload, use and reload, in a ${isPrivate ? 'private window' : 'normal profile'}`, async () => {
    const file = await widgetFile('counter', COUNTER, {
      manifest: { permissions: ['files'] },
      files: { 'word.txt': 'Count' },
    });
    const path = test.info().outputPath(file.name);
    writeFileSync(path, file.buffer);
    webkit = await startWebKit({ isPrivate });
    ({ driver } = webkit);

    await driver.get(site.url);
    await press('Set up my desktop');
    await press('Allow and install');
    await find(By.xpath('//*[contains(text(), "if you stay away for seven days")]'));
    await expectRunning(STARTER_PACK);
    await expectNoDialog();

    await press('Shop');
    await (await find(By.css('input[type=file]'))).sendKeys(path);
    await press('Allow and install');
    await press('Add to desktop');
    await expectRunning(['counter', ...STARTER_PACK]);
    await driver.actions().sendKeys(Key.ESCAPE).perform();
    await expectNoDialog();
    expect(await driver.executeScript(readRecords, 'files/')).toEqual(
      Array(STARTER_PACK.length + 1).fill(isPrivate ? 'bytes' : 'blob'),
    );

    await inCard('counter', async () => {
      // The card may still be sliding into place.
      await expect(async () => {
        await (await find(By.css('button'))).click();
        expect(await readButton()).toBe('Count 1');
      }).toPass({ timeout: WAIT_MS });
    });
    await inCard('sticky-note', async () => {
      // WebKit lets a sandbox take the focus only from a click.
      const note = await find(By.css('textarea'));
      await expect(async () => {
        await note.click();
        await note.sendKeys('Buy milk');
      }).toPass({ timeout: WAIT_MS });
    });
    await expect
      .poll(() => driver.executeScript(readRecords, 'data/sticky-note/'))
      .toContainEqual(expect.stringContaining('Buy milk'));
    await driver.navigate().refresh();

    await expectRunning(['counter', ...STARTER_PACK]);
    await inCard('counter', () => expect.poll(readButton).toBe('Count 1'));
    await inCard('sticky-note', async () => {
      expect(await (await find(By.css('textarea'))).getProperty('value')).toBe('Buy milk');
    });
  });
}
