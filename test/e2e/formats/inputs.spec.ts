import { readFileSync } from 'node:fs';
import { readBundle } from '../../../src/formats/read.ts';
import { text } from '../../bundle/samples.ts';
import { addWidget, card, expect, install, test } from '../harness.ts';
import { createZip } from './foreign.ts';

const input = (name) => ({ name, buffer: readFileSync(`test/bundle/inputs/${name}`) });

async function createUtf16Zip() {
  const { files } = await readBundle(input('clean.wp').buffer);
  for (const path of ['widget.js', 'widget.css'])
    files.set(path, Buffer.from(`\ufeff${text(files.get(path))}`, 'utf16le'));
  return createZip(Object.fromEntries(files));
}

test('messy zips show the same widget, and broken ones store nothing', async ({ desktop: page }) => {
  for (const [name, code] of [
    ['encrypted.wp', 'encrypted_archive'],
    ['understated-size.wp', 'corrupt_archive'],
  ]) {
    await expect(install(page, input(name))).rejects.toMatchObject({ code });
  }
  expect(await page.evaluate(() => window.deskshop.list())).toEqual([]);

  const messy = ['finder.wp', 'backslashes.wp', 'css-undeclared.wp', 'asset-with-space.wp'].map(input);
  for (const file of [...messy, createUtf16Zip()]) {
    const button = (await addWidget(page, file)).getByRole('button', { name: 'Café 0' });
    await expect(button).toHaveCSS('min-height', '77px');
    await expect(button).toHaveCSS('background-image', /blob:|data:/);
    await page.evaluate(() => window.deskshop.uninstall('clicks'));
    await expect(card(page, 'clicks')).toHaveCount(0);
  }
});
