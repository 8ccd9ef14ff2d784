import { describe, expect, test } from 'vitest';
import { adaptSource, readFiles } from '../../../src/formats/read.ts';
import { catchError, text, toFiles } from '../../bundle/samples.ts';

const BASE = { id: 'stickernest.my-dial', name: 'Dial', version: '1.0.0', kind: '2d' };
const readBundleWith = (fields, html = '') =>
  readFiles(toFiles({ 'manifest.json': { ...BASE, ...fields }, 'index.html': html }));
const read = async (fields, html) => (await readBundleWith(fields, html)).manifest;

test('a minimal manifest', async () => {
  expect(await read({})).toMatchObject({
    format: 'stickernest',
    slug: 'stickernest-my-dial',
    entry: 'index.html',
    permissions: [],
  });
});

test.each([
  [{ inputs: { level: { type: 'number' } } }, 'number'],
  [{ inputs: { level: 'number' } }, 'number'],
  [{ inputs: [{ name: 'level', type: 'number' }] }, 'number'],
  [{ inputs: {}, io: { inputs: [{ id: 'level', type: 'number' }] } }, 'number'],
  [{ inputs: { level: { type: 'number' } }, io: { inputs: ['level'] } }, 'number'],
  [{ io: { inputs: ['level'] } }, 'any'],
])('ports as %j', async (fields, type) => {
  expect((await read(fields)).inputs).toEqual([{ id: 'level', label: 'level', type, loose: true }]);
});

test('ports that only the code names', async () => {
  const { inputs, outputs } = await read({}, `API.onInput('a.set', f); API.emitOutput("a.changed", 1)`);
  expect([inputs[0].id, outputs[0].id]).toEqual(['a.set', 'a.changed']);
});

test.each([
  { size: { width: 300, height: 200, minWidth: 100 } },
  { size: { defaultWidth: 300, defaultHeight: 200, minWidth: 100 } },
  { size: { width: 300, aspectRatio: 1.5, minWidth: 100 } },
  { defaultSize: { width: 300, height: 200 }, minSize: { width: 100 } },
])('a size as %j', async (fields) => {
  expect((await read(fields)).size).toMatchObject({ defaultWidth: 300, defaultHeight: 200, minWidth: 100 });
});

test('an inline icon becomes a file, and reading again changes nothing', async () => {
  const bundle = await readBundleWith({ icon: "data:image/svg+xml,<svg width='100%' fill='%23fff'/>" });
  expect(text(bundle.files.get(bundle.manifest.iconFile))).toBe("<svg width='100%' fill='#fff'/>");
  expect(await readFiles(bundle.files)).toEqual(bundle);
});

test('social permissions are mapped, and an unknown one causes a warning', async () => {
  const { manifest, warnings } = await readBundleWith({
    permissions: ['social:read', 'social:subscribe', 'social:admin', { toString: 1 }],
  });
  expect(manifest.permissions).toEqual(['social-read']);
  expect(warnings).toMatchObject([{ message: expect.stringContaining('asks for social:admin, which') }]);
});

const CLIENT = `const client = { async follow(userId) { return this.request('social:follow', { userId }); } };`;
test.each([
  [`API.request('social:getFeed'); API.on('social:activity-new', add)`, ['social-read']],
  [`API.on('social:notification-new', add); API.on('timer:done', add)`, ['events', 'social-read']],
  [`API.on('social:unfollow', count)`, ['social-read']],
  [`API.request(on ? 'social:follow' : 'social:unfollow')`, ['social-read', 'social-write']],
  [`API.request('social:sendMessage')`, ['social-read', 'social-write']],
  [`API.emit('social:chat-message', message)`, ['events', 'social-read', 'social-write']],
  [
    `API.on('social:comment-new', (e) => e.targetType); API.emitOutput('comment.added')`,
    ['social-read', 'social-write'],
  ],
  [CLIENT, ['social-read']],
  [`${CLIENT} client.follow(id)`, ['social-read', 'social-write']],
  [
    `API.on('social:comment-new', add); API.on('social:message-new', add); API.emitOutput('comment.added')`,
    ['events'],
  ],
])('the code %s needs %j', async (code, permissions) => {
  expect((await read({}, `<script>${code}</script>`)).permissions).toEqual(permissions);
});

test('capabilities may be a list', async () => {
  expect(await read({ capabilities: ['content'] })).toMatchObject({ format: 'stickernest', movable: true });
  expect(await read({ capabilities: { resizable: false } })).toMatchObject({ resizable: false });
});

test('document requests ask to share documents, and an event of the widget’s own does not', async () => {
  expect((await read({}, `API.request('document:list')`)).permissions).toEqual(['documents']);
  expect((await read({}, `broadcast('document:saved')`)).permissions).toEqual([]);
});

test('a React entry is refused as one', async () => {
  expect((await catchError(read({ entry: 'Dial.tsx' }))).message).toContain('Dial.tsx is a React component');
});

describe('the TypeScript module form', () => {
  const createModule = (body) => toFiles({ 'Dial.ts': body, 'data.json': '[]' });

  test('is packed as a manifest and its page', async () => {
    const source = `
      import type { WidgetManifest } from '../types/manifest';
      const SIZE = { width: 320, aspectRatio: 16 / 9 } as const;
      export const DialManifest: WidgetManifest = { ...${JSON.stringify(BASE)}, size: { ...SIZE }, tags: [...['a'], 'b'] };
      export const DialHTML = \`<p>\${SIZE.width + 1} \${JSON.stringify([-1])} \\\${kept}</p>\`;
      export const Dial = { manifest: DialManifest, html: DialHTML, component: () => neverRun() };`;
    const { manifest, files } = await readFiles(await adaptSource(createModule(source)));
    expect(manifest).toMatchObject({ tags: ['a', 'b'], size: { defaultWidth: 320, defaultHeight: 180 } });
    expect([...files.keys()]).toEqual(['data.json', 'index.html', 'manifest.json']);
    expect(text(files.get('index.html'))).toMatch(/^<p>321 \[-1\] \$\{kept\}<\/p>$/);
  });

  test.each(['build()', 'imported', 'DialHTML', "''.constructor"])(
    'runs nothing: %s is rejected',
    async (value) => {
      const source = `export const DialManifest = {};\nexport const DialHTML = ${value};`;
      expect(await catchError(adaptSource(createModule(source)))).toEqual({
        code: 'build_failed',
        message: expect.stringContaining(`Dial.ts, line 2: ${value}`),
      });
    },
  );

  const withGetter = (helper) => `${helper}
    export const Dial = { manifest: ${JSON.stringify(BASE)}, get html() { return draw(); } };`;

  test.each([
    "const draw = () => '<p>';",
    "function draw(): string { return Object.freeze({ a: '<p>' }).a; }",
    "const parts = { get a() { return '<p>'; } }; const draw = function () { return parts.a; };",
  ])('a getter may call %s', async (helper) => {
    expect(text((await adaptSource(createModule(withGetter(helper)))).get('index.html'))).toBe('<p>');
  });

  test.each([
    'const draw = () => draw();',
    "function draw() { run(); return '<p>'; }",
    'const draw = (a) => a;',
  ])('a getter may not call %s', async (helper) => {
    expect((await catchError(adaptSource(createModule(withGetter(helper))))).message).toContain(
      'not a constant',
    );
  });

  test('an import is read from a file beside it, and named if there is none', async () => {
    const source = withGetter("import { page as draw } from '../../layout/Page';");
    const files = await adaptSource(
      toFiles({ 'Dial.ts': source, 'Page.ts': "export const page = () => '<p>';" }),
    );
    expect([...files].map(([path]) => path)).toEqual(['manifest.json', 'index.html']);
    expect(text(files.get('index.html'))).toBe('<p>');
    expect((await catchError(adaptSource(createModule(source)))).message).toContain('"../../layout/Page"');
  });

  test('a React component is refused as one', async () => {
    const source = `const View = () => <b />;
      export const Dial = { manifest: ${JSON.stringify(BASE)}, component: View };`;
    const { message } = await catchError(adaptSource(toFiles({ 'Dial.tsx': source })));
    expect(message).toContain('Dial.tsx is a React component');
  });

  test('other folders are left as they are', async () => {
    const files = createModule('export const a = 1;');
    expect(await adaptSource(files)).toBe(files);
  });
});
