import { expect, it, vi } from 'vitest';
import { pruneTombstones } from '../../src/store/prune.ts';
import { getScope, migrateValue } from '../../src/store/record-types.ts';
import { createBundleFile, openTab, readValues } from './browser.ts';

const DAY_MS = 86_400_000;

it('says who wrote a value, card, page, preference or install, when, on which base, and that it was deleted', async () => {
  const tab = await openTab();
  await tab.install(await createBundleFile('note'));
  const { id } = tab.layout.add('odd/note');
  const page = tab.layout.pages.add('Work');
  const space = await tab.data.open('note', 'a');
  space.write('text', 'one');
  tab.prefs.set('theme', 'dark');
  const keys = ['data/note/a/text', `card/${id}`, `page/${page.id}`, 'pref/theme', 'install/note'];
  const read = async (prefix = '') => {
    await tab.journal.flush();
    return Promise.all(keys.map((key) => tab.database.get(prefix + key)));
  };
  const first = await read();

  space.write('text', 'two');
  tab.layout.update(id, { paused: true });
  tab.layout.pages.rename(page.id, 'Office');
  tab.prefs.set('theme', 'light');
  await tab.setPermission('note', 'files', true);
  const second = await read();
  const toNext = ({ v, at }) => ({
    v,
    at: expect.toSatisfy((next) => next > at),
    device: tab.writer.deviceId,
    base: at,
  });
  expect(second).toEqual(first.map((envelope) => ({ ...toNext(envelope), text: expect.any(String) })));

  space.write('text', undefined);
  tab.layout.erase('odd/note');
  tab.layout.pages.remove(page.id);
  tab.prefs.set('theme', undefined);
  await tab.uninstall('note');
  expect(await read()).toEqual(keys.map(() => undefined));
  expect(await read('deleted/')).toEqual(second.map((envelope) => ({ ...toNext(envelope), deleted: true })));
});

it('does not bring a key back with a write from before its deletion', async () => {
  const tab = await openTab();
  const earlier = tab.writer.nextTimestamp();
  const space = await tab.data.open('note', 'odd/note');
  space.write('text', 'one');
  space.write('text', undefined);
  await tab.journal.flush();
  localStorage.setItem(`deskshop/journal/1/data/note/odd%2Fnote/text@${earlier}`, '=late');
  await tab.close();
  expect(await readValues(await openTab(), 'note')).toEqual({});
});

it('writes a key again that was deleted while the clock was fast', async () => {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + DAY_MS);
  const first = await openTab();
  for (const theme of ['dark', undefined]) first.prefs.set('theme', theme);
  await first.close();
  clock.mockRestore();
  const second = await openTab();
  second.prefs.set('theme', 'light');
  await second.close();
  expect((await openTab()).prefs.get('theme')).toBe('light');
});

it('keeps a tombstone for 30 days, none for a secret, and none with the keys of erased data', async () => {
  const tab = await openTab();
  await tab.install(await createBundleFile('note'));
  for (const name of ['a', 'secrets/v1/a']) {
    const space = await tab.data.open('note', name);
    for (const text of ['1', undefined]) space.write('key', text);
  }
  const listTombstones = async () => {
    await tab.journal.flush();
    await pruneTombstones(tab.database);
    return (await tab.database.list('deleted/')).map(([key]) => key);
  };
  expect(await listTombstones()).toEqual(['deleted/data/note/a/key']);
  await tab.uninstall('note', { deleteData: true });
  expect(await listTombstones()).toEqual(['deleted/data/note/', 'deleted/install/note']);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * DAY_MS);
  expect(await listTombstones()).toEqual([]);
});

it('keeps only the newest tombstones of a bundle that deletes keys without end', async () => {
  const tab = await openTab();
  const [other, space] = [await tab.data.open('other', 'a'), await tab.data.open('note', 'a')];
  for (const text of ['1', undefined]) other.write('key', text);
  for (const letter of 'abcdef')
    for (const text of ['1', undefined]) space.write(letter.repeat(400_000), text);
  await expect
    .poll(async () => (await tab.database.list('deleted/')).map(([key]) => key.slice(0, 22)))
    .toEqual(['deleted/data/note/a/ee', 'deleted/data/note/a/ff', 'deleted/data/other/a/k']);
});

it('keeps page access out of the account’s record of an install', async () => {
  const tab = await openTab();
  await tab.install(await createBundleFile('note', { permissions: ['files'] }));
  await tab.setPermission('note', 'page', true);
  expect(JSON.parse((await tab.database.get('install/note')).text).grants).toEqual({ files: true });
  expect((await openTab()).installed.value).toEqual(tab.installed.value);
});

it.each([
  ['data/note/a/secrets%2Fv1%2F', 'account'],
  ['data/note/secrets%2Fv1%2Fa/token', 'secret'],
  ['pref/pinned:board', 'account'],
  ['pref/window:board', 'device'],
  ['entry/note', 'device'],
  ['usage/2026-01-01', 'device'],
])('gives %s the scope %s', (key, scope) => {
  expect(getScope(key)).toBe(scope);
});

it('migrates a value through each version in turn', () => {
  const type = { version: 3, migrations: { 1: (list) => [...list, 2], 2: (list) => [...list, 3] } };
  expect([1, 2, 3].map((version) => migrateValue(type, version, []))).toEqual([[2, 3], [3], []]);
  for (const version of [0, 4, '1']) expect(() => migrateValue(type, version, [])).toThrow('no migration');
});
