import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWorkspace, writeWorkspace } from '../../src/shop/workspace/format.ts';

const HEAD = { format: 'com.regionallyfamous.odd.workspace', schema: 1 };
const read = (content) =>
  readWorkspace(new File([typeof content === 'string' ? content : JSON.stringify(content)], 'desk.odd'));

const SAMPLE = {
  name: 'Mornings',
  prefs: { wallpaper: 'dawn', iconSet: '', shuffle: { enabled: true, minutes: 30 }, appsPinned: ['board'] },
  desktop: { widgets: { enabled: ['odd/note'] }, apps: { pinned: ['board'] } },
  content: [{ type: 'scene', slug: 'dawn' }],
};

test('what is written is read back, and settings that do not apply here are ignored', async () => {
  const written = JSON.parse(await writeWorkspace(SAMPLE).text());
  expect(written).toMatchObject(HEAD);
  expect(await read({ ...written, prefs: { ...written.prefs, adminBarHidden: true } })).toEqual(SAMPLE);
});

test('groups may be missing, or empty as PHP writes them', async () => {
  const empty = { name: '', prefs: {}, desktop: { widgets: {}, apps: {} }, content: [] };
  expect(await read(HEAD)).toEqual(empty);
  expect(await read({ ...HEAD, prefs: [], desktop: { apps: [] } })).toEqual(empty);
});

test.each([
  ['{"format": ', 'invalid_workspace', /desk.odd, line 1/],
  [{ format: 'other' }, 'invalid_workspace', /not a workspace/],
  [{ ...HEAD, schema: 2 }, 'newer_format', /format 2/],
  [{ ...HEAD, schema: { toString: 1 }, content: 1 }, 'invalid_workspace', /content/],
  [{ ...HEAD, content: [{ type: 'scene' }] }, 'invalid_workspace', /content.0.slug/],
  [' '.repeat(600_000), 'invalid_workspace', /512 KiB/],
])('bad file %# is rejected with its cause', async (content, code, message) => {
  await expect(read(content)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

test('any value in any field results in a workspace or a coded error', async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(SAMPLE)), fc.jsonValue(), (field, value) =>
      read({ ...HEAD, ...SAMPLE, [field]: value }).then(
        ({ content }) => Array.isArray(content),
        ({ code }) => code === 'invalid_workspace',
      ),
    ),
    { seed: 1 },
  );
});
