import { expect, test } from 'vitest';
import { createManifest, openTab } from './rig.ts';

const setUp = () => openTab(['a', 'b'].map((slug) => createManifest(slug, { permissions: ['files'] })));

test("a bundle's cards share its files, in the order written, and no other bundle sees them", async () => {
  const { start } = await setUp();
  const { files } = await start('a');
  await Promise.all([files.write('notes/é.md', 'old'), files.write('./notes\\e\u0301.md', '# New')]);
  await files.write('empty', '');
  const secondCard = (await start('a', { cardId: 'odd/a#2' })).files;
  expect(await secondCard.list()).toEqual(['empty', 'notes/é.md']);
  expect([await secondCard.read('/notes//é.md'), await secondCard.read('empty')]).toEqual(['# New', '']);
  expect(await (await start('b')).files.list()).toEqual([]);
  await secondCard.remove('empty');
  expect(await files.read('empty')).toBeNull();
});

test.each(['../b/x', 'a\\..\\x', '', './', 'a\0b', 'x'.repeat(513), 7])(
  'the path %j is rejected',
  async (path) => {
    const { files } = await (await setUp()).start('a');
    await expect(files.write(path, 'x')).rejects.toMatchObject({ code: 'invalid_arguments' });
  },
);

test('a full quota keeps the old text, and losing the permission blocks every call', async () => {
  const { start, fill } = await setUp();
  const { files, record } = await start('a');
  await files.write('a.txt', 'old');
  await fill('a');
  await expect(files.write('a.txt', 'much longer')).rejects.toMatchObject({ code: 'quota_exceeded' });
  expect(await files.read('a.txt')).toBe('old');
  record.grants.length = 0;
  for (const attempt of [
    files.read('a.txt'),
    files.write('a.txt', ''),
    files.remove('a.txt'),
    files.list(),
  ]) {
    await expect(attempt).rejects.toMatchObject({ code: 'permission_denied' });
  }
});
