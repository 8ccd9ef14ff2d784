import { readFile, writeFile } from 'node:fs/promises';
import { addWidget, expect, expectAccessible, open, reload, test, widgetFile } from '../harness.ts';
import { button, choose, drag } from '../shop/helpers.ts';

const radio = (page, name) => page.getByRole('radio', { name, exact: true });
const picture = (page) => page.locator('.ds-backdrop > img');
const readSize = (page) =>
  picture(page).evaluate((image) => image.decode().then(() => [image.naturalWidth, image.naturalHeight]));

/** An EXIF segment that says that the picture must be turned a quarter to the right. */
const TURNED_RIGHT = Buffer.from(
  'ffe100224578696600004d4d002a00000008000101120003000000010006000000000000',
  'hex',
);

/** Returns a JPEG of 4000 by 2000 pixels, as a camera that is held upright saves it. */
async function createPortraitPhoto(page) {
  const url = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 4000, height: 2000 });
    Object.assign(canvas.getContext('2d'), { fillStyle: '#102030' }).fillRect(0, 0, 4000, 2000);
    return canvas.toDataURL('image/jpeg');
  });
  const jpeg = Buffer.from(url.split(',')[1], 'base64');
  return Buffer.concat([jpeg.subarray(0, 2), TURNED_RIGHT, jpeg.subarray(2)]);
}

test('the accent reaches a themed widget, and Do not disturb holds its notification back', async ({
  desktop: page,
}) => {
  const body = `
    const button = container.appendChild(document.createElement('button'));
    button.textContent = 'Ring';
    button.style.color = 'var(--ds-primary)';
    button.onclick = () => ctx.notify({ title: 'Tea is ready' }).then(() => { button.textContent = 'Rang'; });`;
  const widget = await addWidget(
    page,
    widgetFile('bell', body, { manifest: { themed: true, permissions: ['notifications'] } }),
  );
  await button(page, 'Settings').click();
  await radio(page, 'Teal').check();
  await expect(widget.getByRole('button')).toHaveCSS('color', 'rgb(6, 108, 116)');
  await page.getByLabel('Your own colour').last().fill('#ffff00');
  await radio(page, 'Dunes').check();
  await expectAccessible(page);
  await radio(page, 'Dark').check();
  await expect(widget.getByRole('button')).toHaveCSS('color', 'rgb(255, 255, 0)');
  await expectAccessible(page);

  await button(page, 'Notifications').click();
  await expect(page.getByRole('switch', { name: 'Notifications from bell' })).toBeChecked();
  await page.getByRole('switch', { name: 'Do not disturb' }).click();
  await expectAccessible(page);
  await reload(page);
  await expect(picture(page)).toHaveAttribute('src', /^data:image\/svg/);
  await widget.getByText('Ring').click();
  await expect(widget.getByText('Rang')).toHaveCSS('color', 'rgb(255, 255, 0)');
  await expect(page.getByText('Tea is ready')).toHaveCount(0);
  await button(page, 'Settings').click();
  await button(page, 'Notifications').click();
  await page.getByRole('switch', { name: 'Do not disturb' }).click();
  await expect(page.getByText('Tea is ready')).toBeVisible();
});

test('a dropped photo is turned upright and scaled down, and reaches other tabs and a backup', async ({
  desktop: page,
  context,
  browser,
  site,
}, info) => {
  await button(page, 'Settings').click();
  await choose(page, 'Choose a photo', {
    name: 'notes.jpg',
    mimeType: 'image/jpeg',
    buffer: Buffer.from('text'),
  });
  await expect(page.getByRole('alert')).toContainText('notes.jpg is not a picture');

  const otherTab = await context.newPage();
  await open(otherTab, site);
  await page.bringToFront();
  const path = info.outputPath('portrait.jpg');
  await writeFile(path, await createPortraitPhoto(page));
  const files = await drag(page, [path], { x: 640, y: 360 });
  await files.over();
  await files.drop();
  await expect(radio(page, 'Your photo')).toBeChecked();
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(await readSize(page)).toEqual([1612, 3225]);
  await expect(picture(otherTab)).toHaveAttribute('src', /^data:image\/jpeg/);
  await otherTab.close();

  await button(page, 'Remove photo').click();
  await expect(radio(page, 'Hills')).toBeChecked();
  await expect(picture(page)).toHaveCount(0);
  await button(page, 'Undo').click();
  await expect(radio(page, 'Your photo')).toBeChecked();

  await button(page, 'Backup').click();
  const saved = page.waitForEvent('download');
  await button(page, 'Download backup').click();
  await expect(page.getByText('Last backup: just now')).toBeVisible();
  const backup = {
    name: 'mine.zip',
    mimeType: 'application/zip',
    buffer: await readFile(await (await saved).path()),
  };

  const other = await browser.newPage({ viewport: { width: 390, height: 844 } });
  await open(other, site);
  await button(other, 'Settings').click();
  await button(other, 'Backup').click();
  await expect(button(other, 'Restore backup')).toBeVisible();
  await expectAccessible(other);
  await choose(other, 'Restore backup', backup);
  await button(other, 'Restore').click();
  await expect(other.getByText(/^Restored /)).toBeVisible();
  await reload(other);
  expect(await readSize(other)).toEqual([1612, 3225]);
  await expectAccessible(other);
  await other.close();
});
