import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeArchive } from '../../src/archive/write.ts';
import { DeskshopError } from '../../src/common/errors.ts';
import { detectFormat, readBundle, readFiles } from '../../src/formats/read.ts';
import { bytes, catchError, createRawZip, MANIFEST, toFiles, widget } from '../bundle/samples.ts';

const input = (name) => readFileSync(new URL(`../bundle/inputs/${name}`, import.meta.url));
const expected = Object.entries(JSON.parse(input('expected.json').toString()));
const prefixPaths = (folder, files) => [...files].map(([path, content]) => [folder + path, content]);

describe('files as people make them', async () => {
  const clean = await readBundle(input('clean.wp'));

  test.each(expected.filter(([, result]) => result === 'ok'))('%s is the same widget', async (name) => {
    const { manifest, files } = await readBundle(input(name), name);
    expect(manifest).toEqual(clean.manifest);
    expect(files.get('widget.js')).toEqual(clean.files.get('widget.js'));
  });

  test.each(expected.filter(([, result]) => result !== 'ok'))('%s fails with %s', async (name, codes) => {
    expect(codes.split('|')).toContain((await catchError(readBundle(input(name), name))).code);
  });

  test('a zip is recognised by its content, and any other file is also checked by its name', async () => {
    expect((await readBundle(input('clean.wp'), 'download (1)')).manifest).toEqual(clean.manifest);
    expect((await catchError(readBundle(bytes('hello'), 'notes.txt'))).code).toBe('invalid_extension');
  });

  test('a zip around the zip is unwrapped', async () => {
    expect(
      await readBundle(
        createRawZip([
          ['out/clicks.wp', input('clean.wp')],
          ['README.md', 'x'],
        ]),
      ),
    ).toEqual(clean);
  });
});

describe('finding the bundle', () => {
  test('in a download of a whole repository', async () => {
    const site = ['repo-main/site/manifest.json', bytes({ name: 'A web app', icons: [] })];
    const { files, warnings } = await readFiles(
      new Map([site, ...prefixPaths('repo-main/widget/', widget())]),
    );
    expect([...files.keys()]).toEqual(['manifest.json', 'widget.js']);
    expect(warnings[0].message).toContain('outside repo-main/widget/');
  });

  test('a manifest further inside is only a file', async () => {
    const { files } = await readFiles(
      new Map([...widget(), ...prefixPaths('example/', widget({ slug: 'other' }))]),
    );
    expect(files.size).toBe(4);
  });

  test('two bundles side by side are named', async () => {
    const result = await catchError(
      readFiles(new Map([...prefixPaths('src/', widget()), ...prefixPaths('dist/', widget())])),
    );
    expect(result).toEqual({ code: 'missing_manifest', message: expect.stringContaining('dist/, src/') });
  });

  test.each(['MANIFEST.JSON', 'manifest.json.txt', 'manifest.json.json'])(
    'under the name %s',
    async (name) => {
      const { manifest } = await readFiles(toFiles({ [`w/${name}`]: MANIFEST, 'w/widget.js': '' }));
      expect(manifest.slug).toBe('clicks');
    },
  );

  test.each([
    ['odd', { 'manifest.json': { ...MANIFEST, id: 'odd/clicks', capabilities: ['read'], inputs: [] } }],
    ['odd', { 'manifest.json': { type: 'widget', id: 'odd/clicks', capabilities: [], inputs: [] } }],
    ['odd', { 'manifest.json': '{ broken' }],
    ['ghosty', { 'plugin.yaml': '', 'manifest.json': { name: 'A web app' } }],
    ['timelens', { 'manifest.json': { widget_type: 'a', id: 'a', capabilities: [] } }],
    ['chatons', { 'manifest.json': { id: '@a/b', kind: 'channel', capabilities: [] } }],
    ['chatons', { 'chaton.extension.json': {}, 'manifest.json': { name: 'A web app' } }],
    ['stickernest', { 'manifest.json': { id: 'a', kind: '2d', capabilities: {} } }],
    [undefined, { 'meta.json': {} }],
  ])('%s is the format of %j', async (format, files) =>
    expect(await detectFormat(toFiles(files))).toBe(format),
  );
});

describe('properties', () => {
  const RUNS = { seed: 7, numRuns: 60 };
  const name = fc.string({ unit: fc.constantFrom(...'aB1 _-é日%#'), minLength: 1, maxLength: 6 });
  const path = fc
    .tuple(fc.array(name, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '.js', '.css', '.png'))
    .map(([steps, ending]) => steps.join('/') + ending);
  const side = fc.option(fc.integer({ min: 0, max: 900 }), { nil: undefined });
  const manifest = fc.record({
    label: fc.string({ unit: 'grapheme' }),
    minWidth: side,
    maxWidth: side,
    defaultWidth: side,
  });
  const bundles = fc.tuple(manifest, fc.dictionary(path, fc.uint8Array({ maxLength: 40 }), { maxKeys: 6 }));

  test('packing and reading return the same bundle', () =>
    fc.assert(
      fc.asyncProperty(bundles, async ([fields, more]) => {
        const { manifest, files } = await readFiles(widget(fields, more));
        for (const again of [await readFiles(files), await readBundle(await writeArchive(files))]) {
          expect([again.manifest, again.files]).toEqual([manifest, files]);
        }
        const { minWidth, defaultWidth, maxWidth = Infinity } = manifest.size;
        expect(minWidth > 0 && minWidth <= defaultWidth && defaultWidth <= maxWidth).toBe(true);
      }),
      { ...RUNS, numRuns: 200 },
    ));

  const isBundleOrDeskshopError = (reading) =>
    reading.then(
      ({ manifest, files }) => !manifest.entry || files.has(manifest.entry),
      (error) => error instanceof DeskshopError || Promise.reject(error),
    );

  test.each(['clean.wp', 'zip64.wp', 'streamed.wp'])(
    'a mutated %s results in a bundle or an error with a code',
    (sample) => {
      const original = input(sample);
      const edit = fc.tuple(fc.nat(original.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 255)));
      return fc.assert(
        fc.asyncProperty(fc.array(edit, { maxLength: 4, minLength: 1 }), (edits) => {
          const mutated = new Uint8Array(original);
          for (const [at, value] of edits) mutated[at] = value;
          return isBundleOrDeskshopError(readBundle(mutated));
        }),
        { ...RUNS, numRuns: 500 },
      );
    },
  );

  const view = { viewId: 'v', webviewUrl: 'index.html' };
  test.each([
    [
      'manifest.json',
      MANIFEST,
      'type entry css icon views settings commands inputs network exposes deskshop window icons effects',
    ],
    ['manifest.json', { id: 'a', name: 'A', kind: '2d' }, 'id entry icon inputs io size config permissions'],
    [
      'manifest.json',
      { widget_type: 'a', name: 'A', entry: 'widget.js' },
      'widget_type default_size permissions signature',
    ],
    [
      'chaton.extension.json',
      { id: 'a', name: 'A', ui: { mainViews: [view] } },
      'id ui llm apis hooks server capabilities',
    ],
    [
      'plugin.yaml',
      { name: 'a', views: { widget: { entry: 'widget.js' } } },
      'name views permissions allowed_domains icon',
    ],
  ])(
    'any value in a field of manifest %# results in a bundle or an error with a code',
    (file, fields, keys) =>
      fc.assert(
        fc.asyncProperty(fc.constantFrom(...keys.split(' ')), fc.jsonValue({ maxDepth: 3 }), (key, value) =>
          isBundleOrDeskshopError(
            readFiles(toFiles({ [file]: { ...fields, [key]: value }, 'widget.js': '', 'index.html': '' })),
          ),
        ),
        { ...RUNS, numRuns: 300 },
      ),
  );
});
