import { expect, test } from 'vitest';
import { readFiles } from '../../../src/formats/read.ts';
import { createSchemaForm } from '../../../src/forms/json-schema.ts';
import { catchError, toFiles } from '../../bundle/samples.ts';

const view = (viewId, path = 'index.html') => ({
  viewId,
  webviewUrl: `chaton-extension://@acme/notes/${path}`,
});
const TOOLS = { capabilities: ['llm.tools'], llm: { tools: [{ name: 'notes.find' }] } };
const HANDLER_FILES = {
  'index.html': `<script>if (type === 'chaton.extension.apiCall') chaton.extensionCall()</script>`,
};

const read = (fields, files = { 'index.html': '' }) =>
  readFiles(toFiles({ 'chaton.extension.json': { id: '@acme/notes', name: 'Notes', ...fields }, ...files }));

test('the view in the menu is the window, and the others are fullscreen or in the bar', async () => {
  const ui = {
    mainViews: [view('chip', 'chip.html'), view('more', 'chip.html'), view('main')],
    menuItems: [{ openMainView: 'main' }],
    topbarItems: [
      { id: 'a', widget: { viewId: 'chip', width: 80 } },
      { id: 'b', label: 'Go', openMainView: 'more' },
    ],
  };
  expect((await read({ ui }, { 'index.html': '', 'chip.html': '' })).manifest).toMatchObject({
    type: 'app',
    slug: 'acme-notes',
    entry: 'index.html',
    views: [
      { kind: 'fullscreen', entry: 'chip.html' },
      { kind: 'bar', entry: 'chip.html', width: 80 },
      { kind: 'bar', title: 'Go' },
    ],
  });
});

test('capabilities and calls in the code become permissions', async () => {
  const capabilities = [
    'storage.kv',
    'storage.files',
    'queue.consume',
    'events.publish',
    'host.projects.read',
  ];
  const { manifest } = await read({ capabilities, ui: { mainViews: [view('main')] } }, HANDLER_FILES);
  expect(manifest.permissions).toEqual(['files', 'events', 'queue', 'projects', 'calls']);
});

test('tools are commands if a page answers them, with or without a view', async () => {
  const { manifest, warnings } = await read(TOOLS, HANDLER_FILES);
  expect([manifest.commands, warnings]).toEqual([
    [expect.objectContaining({ id: 'notes.find', title: 'notes.find' })],
    [],
  ]);
  expect(manifest.views).toMatchObject([{ kind: 'background', entry: 'index.html', standsIn: false }]);
});

test('each feature that needs Node is named', async () => {
  const fields = {
    ...TOOLS,
    server: { start: {} },
    hooks: { onStart: 'x' },
    ui: { mainViews: [view('main')] },
  };
  const { manifest, warnings } = await read(fields, {
    'index.html': 'detectExternalCommand',
    'handler.js': `require('fs')`,
  });
  expect(warnings[0].message).toContain(
    'handler.js, which loads "fs"; server.start; hooks.onStart; detectExternalCommand.',
  );
  expect(manifest.commands).toEqual([]);
  expect(manifest.extra.nodeWarning).toBe(warnings[0].message);
});

test.each([
  ['not_available', 'needs Node: the back end of notes.find', TOOLS],
  ['missing_entry', 'Build the extension', { ui: { mainViews: [view('main', 'dist/index.html')] } }],
  ['invalid_entry', 'inside the bundle', { ui: { mainViews: [view('main', '../other/index.html')] } }],
  ['invalid_manifest', 'the view "gone"', { ui: { topbarItems: [{ id: 'a', widget: { viewId: 'gone' } }] } }],
])('%s: %s', async (code, words, fields) => {
  expect(await catchError(read(fields, {}))).toEqual({
    code,
    message: expect.stringContaining(words),
  });
});

test('a tool’s parameters become a form', () => {
  const properties = {
    maxCount: { type: 'integer', minimum: 1, default: 5 },
    order: { type: 'string', enum: ['new', 'old'], default: 'none' },
    tags: { type: 'array', items: { type: 'string' } },
    range: { type: 'object', properties: { open: { type: ['boolean', 'null'] } } },
    free: { type: 'object' },
  };
  const form = createSchemaForm({ type: 'object', properties, required: ['order', 'unknown'] });
  expect(form).toMatchObject({
    fields: [
      { label: 'Max count', type: 'integer', min: 1, default: 5 },
      { type: 'enum', options: [{ value: 'new' }, { value: 'old' }] },
      { type: 'string', list: true },
      { type: 'object', form: { fields: [{ type: 'bool' }] } },
      { type: 'json' },
    ],
    requirements: [['order']],
  });
  expect(form.fields[1]).not.toHaveProperty('default');
});
