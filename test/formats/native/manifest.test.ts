import Ajv from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { createManifestJsonSchema } from '../../../src/formats/native/schema.ts';
import { readFiles } from '../../../src/formats/read.ts';
import { catchError, MANIFEST, widget } from '../../bundle/samples.ts';

const read = async (manifest, more) => (await readFiles(widget(manifest, more))).manifest;

function png(width, height = width, length = 40) {
  const image = Buffer.alloc(length);
  image.write('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1');
  image.writeUInt32BE(width, 16);
  image.writeUInt32BE(height, 20);
  return image;
}

const webp = (chunk, header) =>
  Buffer.from(`RIFF\0\0\0\0WEBP${chunk}\0\0\0\0${header}`.padEnd(40, '\0'), 'latin1');
const ROLES = ['odd', 'my-wordpress', 'content-graph', 'recycle-bin', 'fallback'];
const iconSet = (path) => ({
  type: 'icon-set',
  icons: Object.fromEntries(ROLES.map((role) => [role, path])),
});

describe('a widget', () => {
  test('gets ODD’s defaults', async () => {
    expect(await read({ id: 'someone/else' })).toMatchObject({
      id: 'odd/clicks',
      label: 'Café Clicks',
      entry: 'widget.js',
      css: [],
      size: { minWidth: 180, minHeight: 120, defaultWidth: 280, defaultHeight: 180 },
      movable: true,
      resizable: true,
      themed: false,
    });
  });

  test('has its stylesheet, icon and preview found undeclared', async () => {
    expect(
      await read({ icon: 'dashicons-clock' }, { 'widget.css': '', 'Icon.svg': '', 'preview.webp': '' }),
    ).toMatchObject({
      css: ['widget.css'],
      dashicon: 'dashicons-clock',
      iconFile: 'Icon.svg',
      preview: 'preview.webp',
    });
  });

  test('may be loosely typed', async () => {
    const loose = {
      type: ' Widget ',
      movable: 'No',
      min_width: '200 px',
      MaxHeight: 0,
      tags: 'a, b',
      label: null,
    };
    const more = { name: 'Café\u00a0Clicks\0', author: { name: 'Ada' }, preview: '', icon: 'clock' };
    const strict = {
      movable: false,
      minWidth: 200,
      tags: ['a', 'b'],
      author: 'Ada',
      icon: 'dashicons-clock',
    };
    expect(await read({ ...loose, ...more })).toEqual(await read(strict));
  });

  test.each(['./src/my timer.js', '/src/my timer.js', 'SRC\\My Timer.js', 'src/my%20timer.js?v=2'])(
    'may spell its entry %s',
    async (entry) => expect((await read({ entry }, { 'src/my timer.js': '' })).entry).toBe('src/my timer.js'),
  );

  test('may type a backslash that JSON takes for an escape', async () => {
    expect((await read({ entry: 'src\timer.js' }, { 'src/timer.js': '' })).entry).toBe('src/timer.js');
  });

  test.each([
    [{ defaultWidth: 100 }, [100, 100, undefined]],
    [{ minWidth: 300 }, [300, 300, undefined]],
    [{ maxWidth: 200 }, [180, 200, 200]],
    [{ minWidth: 300, maxWidth: 200 }, [300, 300, 300]],
  ])('has the widths %j put in order', async (declared, widths) => {
    const { size } = await read(declared);
    expect([size.minWidth, size.defaultWidth, size.maxWidth]).toEqual(widths);
  });
});

describe('Deskshop’s additions', () => {
  const additions = {
    network: ['API.example.com', 'http://localhost:8080/v1'],
    permissions: ['events'],
    routes: ['wp-json/wp/v2/posts/'],
    themed: true,
    refreshInterval: 60,
    settings: { fields: { city: { data_type: 'string' } } },
    outputs: [{ id: 'count', type: 'number' }],
    commands: [{ id: 'reset', title: 'Reset' }],
    exposes: { count: '1.0.0' },
    views: { fullscreen: true, settings: { entry: 'widget.js', title: 'Options' }, background: false },
  };

  test('are read', async () => {
    expect(await read(additions)).toMatchObject({
      network: ['https://api.example.com', 'http://localhost:8080'],
      routes: ['/wp/v2/posts'],
      settings: { fields: [{ name: 'city', type: 'string' }] },
      outputs: [{ id: 'count', label: 'count', type: 'number' }],
      views: [
        { name: 'fullscreen', kind: 'fullscreen', title: 'Café Clicks' },
        { name: 'settings', kind: 'settings', title: 'Options', entry: 'widget.js' },
      ],
    });
  });

  test('mean the same in a deskshop object and in deskshop.json', async () => {
    expect(await read({ deskshop: additions })).toEqual(await read(additions));
    expect(await read({ themed: false }, { 'deskshop.json': additions })).toEqual(await read(additions));
  });

  test('cannot ask for the page', async () => {
    const { manifest, warnings } = await readFiles(widget({ permissions: ['page', 'constructor', 'files'] }));
    expect([manifest.permissions, warnings[0].code]).toEqual([['files'], 'unknown_permission']);
  });

  test('are in the JSON Schema', () => {
    const fits = new Ajv({ strict: false }).compile(createManifestJsonSchema());
    const manifests = [additions, iconSet('a.png'), { slug: 'No' }, { outputs: [{}] }];
    expect(manifests.map((fields) => fits({ ...MANIFEST, ...fields }))).toEqual([true, true, false, false]);
  });
});

describe('the other types', () => {
  test('a scene', async () => {
    expect(await read({ type: 'scene' }, { 'scene.js': '', 'wallpaper.webp': '' })).toMatchObject({
      entry: 'scene.js',
      wallpaper: 'wallpaper.webp',
      fallbackColor: '#111111',
    });
  });

  test('an app, with its sizes in either spelling', async () => {
    const fields = {
      type: 'app',
      window: { min_width: 400, minHeight: 300 },
      menu: { capability: 'edit_posts' },
    };
    expect(await read(fields, { 'index.html': '' })).toMatchObject({
      window: { title: 'Café Clicks', width: 860, height: 600, minWidth: 400, minHeight: 300 },
      surfaces: { desktop: true, taskbar: false },
      capabilities: ['edit_posts'],
    });
  });

  test.each([
    ['a.png', png(64)],
    ['a.webp', webp('VP8 ', '\0\0\0\x9d\x01\x2a\x80\0\x80\0')],
    ['a.webp', webp('VP8L', '\x2f\x7f\xc0\x1f\0')],
    ['a.webp', webp('VP8X', '\x02\0\0\0\xff\x07\0\xff\x07\0')],
  ])('an icon set, with image %#', async (path, image) => {
    expect((await read(iconSet(path), { [path]: image })).icons.fallback).toBe(path);
  });

  test('a cursor set', async () => {
    expect(
      (await read({ type: 'cursor-set', cursors: [], effects: { recipe: 'gel-pop', ink: '#000' } })).effects,
    ).toEqual({
      recipe: 'gel-pop',
      accent: '#42d9d2',
      spark: '#ff4f8b',
      warm: '#f6b73c',
      ink: '#000',
    });
  });
});

test.each([
  ['missing_manifest_field', 'lacks "name"', { name: ' ' }],
  ['missing_manifest_field', 'lacks "slug"', { slug: undefined }],
  ['invalid_type', 'one of widget, scene', { type: 'plugin' }],
  ['invalid_slug', '"My Clicks"', { slug: 'My Clicks' }],
  ['invalid_manifest', '"minWidth" must be a number, but is "50%"', { minWidth: '50%' }],
  ['invalid_entry', 'inside the bundle', { entry: '../widget.js' }],
  ['invalid_entry', 'inside the bundle', { entry: 'https://example.com/widget.js' }],
  ['invalid_entry', 'deskshop pack', { entry: 'a.ts' }, { 'a.ts': '' }],
  ['missing_entry', 'Did you mean dist/main.js?', { entry: 'main.js' }, { 'dist/main.js': '' }],
  ['missing_entry', 'AB.js, Ab.js', { entry: 'ab.js' }, { 'Ab.js': '', 'AB.js': '' }],
  ['missing_entry', '"views.fullscreen.entry"', { views: { fullscreen: { entry: 'big.js' } } }],
  ['invalid_css', 'a stylesheet', { css: 'widget.js' }],
  ['missing_css', 'a.css', { css: ['a.css'] }],
  ['invalid_preview', 'an image', { preview: 'widget.js' }],
  ['missing_preview', 'a.webp', { preview: 'a.webp' }],
  ['invalid_manifest', 'no wildcard', { network: ['https://*.example.com'] }],
  ['invalid_manifest', '"routes"', { routes: ['/wp/v2/../users'] }],
  ['invalid_manifest', '"a" twice', { inputs: [{ id: 'a' }, { id: 'a' }] }],
  [
    'invalid_manifest',
    'deskshop.json: "settings.fields.a.data_type"',
    {},
    { 'deskshop.json': { settings: { fields: { a: { data_type: 'x' } } } } },
  ],
  ['invalid_manifest', 'one object', {}, { 'manifest.json': '[]' }],
  ['missing_wallpaper', 'wallpaper.webp', { type: 'scene', entry: 'widget.js' }],
  ['invalid_fallback', 'hex colour', { type: 'scene', fallbackColor: 'red' }],
  ['missing_icon', 'a.webp', { type: 'app', icon: 'a.webp' }],
  ['missing_required_icons', 'recycle-bin', { type: 'icon-set', icons: { odd: 'a.png' } }],
  ['invalid_icon_ext', 'PNG or WebP', iconSet('a.svg')],
  ['invalid_icon_image', 'its name says', iconSet('a.webp'), { 'a.webp': png(64) }],
  ['invalid_icon_image', '64×65', iconSet('a.png'), { 'a.png': png(64, 65) }],
  ['icon_too_large', '768 KiB', iconSet('a.png'), { 'a.png': png(64, 64, 800_000) }],
  ['invalid_accent', 'hex colour', { type: 'cursor-set', accent: '#12345' }],
  ['invalid_effects', 'glow', { type: 'cursor-set', effects: { glow: '#fff' } }],
  ['invalid_manifest', '"cursors" must be empty', { type: 'cursor-set', cursors: { text: 'a.png' } }],
  ['invalid_preview', 'script', { type: 'cursor-set' }, { 'preview.svg': '<svg onload="go()"/>' }],
])('%s: %s', async (code, words, manifest, more) => {
  expect(await catchError(read(manifest, more))).toEqual({ code, message: expect.stringContaining(words) });
});
