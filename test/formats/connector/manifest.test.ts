import { expect, test } from 'vitest';
import { getRequestedPermissions } from '../../../src/bundle/permissions.ts';
import { encodeUtf8 } from '../../../src/common/text.ts';
import { readFiles } from '../../../src/formats/read.ts';
import { describePermission } from '../../../src/services/permissions.ts';

const DEFINITION = {
  format: 1,
  name: 'notes',
  kind: 'mcp',
  slug: 'connector-notes',
  version: '1.0.0',
  title: 'Notes',
  functions: [],
  views: [],
  network: [],
};
const read = (files) =>
  readFiles(new Map(Object.entries(files).map(([path, value]) => [path, encodeUtf8(JSON.stringify(value))])));
const readWidget = (connectors) =>
  read({
    'manifest.json': { type: 'widget', slug: 'a', name: 'A', version: '1.0.0', connectors },
    'widget.js': '',
  });

test("a connector's bundle asks for its own connector, whoever wrote it", async () => {
  const { manifest } = await read({ 'connector.json': DEFINITION });
  expect([manifest.type, getRequestedPermissions(manifest)]).toEqual(['app', ['connector:notes']]);
});

test.each([
  [{ format: 2 }, 'newer_format'],
  [{ format: { toString: 1 } }, 'invalid_manifest'],
  [{ name: '../users' }, 'invalid_manifest'],
  [{ name: 'notes/../../users' }, 'invalid_manifest'],
  [{ network: ['https://*.example.org'] }, 'invalid_manifest'],
  [
    { functions: [{ name: 'a', title: 'A', form: { fields: [null], requirements: [] } }] },
    'invalid_manifest',
  ],
])('%j is refused', async (fields, code) => {
  await expect(read({ 'connector.json': { ...DEFINITION, ...fields } })).rejects.toMatchObject({ code });
});

test('a widget asks for connectors or single functions', async () => {
  const { manifest } = await readWidget(['notes', 'wiki/pages/search']);
  expect(getRequestedPermissions(manifest).map(describePermission)).toEqual([
    'Use all of the connector “notes”, as you',
    'Run pages/search of the connector “wiki”, as you',
  ]);
  await expect(readWidget(['*'])).rejects.toThrow('"connectors" lists "*"');
});
