import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readBundle } from '../../src/formats/read.ts';
import { deskshop, readIndex } from './deskshop.ts';
import { FOREIGN } from './foreign-sources.ts';
import { removeScratch, scratch, under } from './sources.ts';

afterAll(removeScratch);

async function packAndRead(source) {
  const file = join(scratch(), 'out.wp');
  expect(await deskshop('pack', source, '-o', file)).toMatchObject({ code: 0 });
  return readBundle(readFileSync(file));
}

test.each(Object.entries(FOREIGN))(
  'a %s folder is packed with its files untouched',
  async (format, files) => {
    const dir = scratch(files);
    const bundle = await packAndRead(dir);
    expect(bundle.manifest.format).toBe(format);
    for (const path of Object.keys(files)) {
      expect(Buffer.from(bundle.files.get(path))).toEqual(readFileSync(join(dir, path)));
    }
  },
);

test.each(Object.entries(FOREIGN))(
  'a %s folder gives the same bundle with Windows line ends',
  async (_, files) => {
    const withEnds = (end) => {
      const toText = (content) => (typeof content === 'string' ? content : JSON.stringify(content, null, 2));
      const lines = Object.entries(files).map(([path, content]) => [
        path,
        `${toText(content)}\n`.replaceAll('\n', end),
      ]);
      return packAndRead(scratch(Object.fromEntries(lines)));
    };
    expect(await withEnds('\r\n')).toEqual(await withEnds('\n'));
  },
);

test('a widget that is one TypeScript module is packed, alone or in a folder', async () => {
  const dir = scratch({
    'Waver.ts': `export const WaverManifest: WidgetManifest = { id: 'waver', name: 'Waver', version: '1.0.0', kind: '2d', entry: 'index.html' };
      export const WaverHTML = \`<!DOCTYPE html><html><body><p>Hello</p></body></html>\`;
      export const Waver = { manifest: WaverManifest, html: WaverHTML };`,
  });
  for (const source of [dir, join(dir, 'Waver.ts')]) {
    const { manifest, files } = await packAndRead(source);
    expect(manifest).toMatchObject({ format: 'stickernest', name: 'Waver' });
    expect(Buffer.from(files.get('index.html')).toString()).toContain('<p>Hello</p>');
  }
});

test('one catalog holds every format', async () => {
  const tree = Object.entries(FOREIGN).map(([format, files]) => under(`widgets/${format}`, files));
  const out = scratch();
  await deskshop('catalog', 'build', scratch(Object.assign({}, ...tree)), '--out', out);
  expect(readIndex(out).bundles.map(({ format }) => format)).toEqual(Object.keys(FOREIGN).sort());
  expect((await deskshop('catalog', 'verify', out)).code).toBe(0);
});
