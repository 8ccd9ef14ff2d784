import { expect, test } from 'vitest';
import { readFiles } from '../../../src/formats/read.ts';
import { catchError, text, toFiles } from '../../bundle/samples.ts';

const PLUGIN = 'name: tides\nversion: 1.10\nviews:\n  widget:\n    entry: src/widget.ts\n';
const read = (yaml, files = {}) => readFiles(toFiles({ 'plugin.yaml': yaml, 'src/widget.ts': '', ...files }));

test('a whole manifest', async () => {
  const yaml = `${PLUGIN}    default_size: small
    max_size: medium
    refresh_interval: 300
  fullscreen:
    entry: src/widget.ts
    show_back_button: no
    settings_entry: src/widget.ts
display_name: Tides
permissions:
  - notifications.system
  - network.websocket:
      allowed_domains: [api.example.com, "*.example.org"]
`;
  const { manifest, warnings } = await read(yaml, { 'assets/icon.png': '' });
  expect(manifest).toMatchObject({
    name: 'Tides',
    version: '1.10',
    iconFile: 'assets/icon.png',
    size: { defaultWidth: 160, defaultHeight: 160, maxWidth: 340, maxHeight: 160 },
    refreshInterval: 300,
    views: [{ kind: 'fullscreen', title: 'Tides', backButton: false }, { kind: 'settings' }],
    permissions: ['notifications'],
    network: ['https://api.example.com', 'wss://api.example.com'],
  });
  expect(warnings[0].message).toContain('*.example.org');
});

test('tabs, CRLF and UTF-16 change nothing', async () => {
  const typed = Buffer.from(`\ufeff${PLUGIN.replaceAll('  ', '\t').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect((await read(typed)).manifest).toEqual((await read(PLUGIN)).manifest);
});

test('only what the entries import is compiled, and reading again changes nothing', async () => {
  const bundle = await read(PLUGIN, {
    'src/widget.ts': `import { n } from '../lib';\nimport './a.css';\nexport const m: number = n;`,
    'lib/index.ts': 'export const n = 1 as number;',
    'src/a.css': '',
    'src/widget.test.ts': 'import { test } from "vitest"; test(',
  });
  expect(text(bundle.files.get('src/widget.ts.compiled.js'))).toBe(
    'import { n } from "/lib/index.ts";\n\nexport const m = n;',
  );
  expect(bundle.manifest.extra.styles).toEqual({ 'src/widget.ts': ['src/a.css'] });
  expect(await readFiles(bundle.files)).toEqual(bundle);
});

test.each([
  ['invalid_manifest', 'line 2', 'name: a\nname: b'],
  ['missing_manifest_field', '"views"', 'name: a'],
  ['missing_manifest_field', '"fullscreen"', 'name: a\nviews: {}'],
  ['invalid_manifest', 'small, medium, large', `${PLUGIN}    default_size: huge`],
  ['build_failed', 'src/widget.ts cannot be compiled', PLUGIN, 'const = 1'],
  ['build_failed', 'line 1, imports "lit"', PLUGIN, 'import { html } from "lit"; html();'],
  ['build_failed', '"./gone", which is not in the bundle', PLUGIN, 'export * from "./gone";'],
])('%s: %s', async (code, words, yaml, source = '') => {
  expect(await catchError(read(yaml, { 'src/widget.ts': source }))).toEqual({
    code,
    message: expect.stringContaining(words),
  });
});
