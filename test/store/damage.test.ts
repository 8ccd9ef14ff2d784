import { expect, it } from 'vitest';
import { unpackFiles } from '../../src/store/bundle-store.ts';
import { createBundleFile, getNoticeCodes, listContent, openTab, readValues } from './browser.ts';

const slugs = (tab) => tab.installed.value.map(({ manifest }) => manifest.slug);

it('quarantines damaged records, says what was lost, and loads the rest', async () => {
  const first = await openTab();
  const good = await first.install(await createBundleFile('note'));
  const junk = [
    null,
    'text',
    7,
    {},
    { v: 1 },
    { v: 1, entry: { ...good, grants: null } },
    { v: 1, entry: good },
    { v: 2, entry: good },
  ];
  await first.database.write([
    ...junk.map((value, n) => [`entry/bad-${n}`, value]),
    ['card/bad', { v: 2, at: 1, text: '{"widgetId":7}' }],
    ['pref/theme', { v: 2, at: 1, text: '"da' }],
    ['data/note/odd%2Fnote/bad', { v: 1, at: 1, text: 5 }],
    ['data/note/odd%2Fnote/good', { v: 1, at: 1, text: 'fine' }],
  ]);
  localStorage.setItem('desktop-mode-widgets', '["odd/note"]');

  const tab = await openTab();
  expect(slugs(tab)).toEqual(['note']);
  expect(await readValues(tab, 'note')).toEqual({ good: 'fine' });
  expect(tab.layout.cards.value).toHaveLength(1);
  expect(tab.prefs.get('theme')).toBeUndefined();
  expect(getNoticeCodes(tab)).toEqual(['set_aside']);
  for (const lost of ['An installed bundle', 'Some data', 'The layout', 'A preference']) {
    await expect.poll(() => tab.notices.value[0].message).toContain(lost);
  }
  expect(await tab.database.list('aside/')).toHaveLength(junk.length + 3);
  expect(getNoticeCodes(await openTab())).toEqual([]);
});

it('names a bundle whose files are missing, and installing it again fixes it', async () => {
  const tab = await openTab();
  const record = await tab.install(await createBundleFile('note'));
  await tab.database.write([[`files/${record.revision}`, undefined]]);
  await expect(tab.readFiles(record)).rejects.toThrow(/files of note are missing/);
  expect(
    unpackFiles(await tab.readFiles(await tab.install(await createBundleFile('note')))).has('widget.js'),
  ).toBe(true);
});

it('leaves whatever a newer version stored untouched', async () => {
  const records = [
    ['card/future', { v: 3, shape: 'unknown' }],
    ['data/note/odd%2Fnote/text', { v: 2, shape: 'unknown' }],
    ['entry/future', { v: 3, shape: 'unknown' }],
    ['install/shared', { v: 2, shape: 'unknown' }],
    ['pref/theme', { v: 3, shape: 'unknown' }],
  ];
  const items = {
    'deskshop/journal/2/data/note/odd%2Fnote/text@5': '=new',
    'deskshop/journal/3/card/a@5': '={}',
  };
  await (await openTab()).database.write(records);
  for (const [key, text] of Object.entries(items)) localStorage.setItem(key, text);

  const tab = await openTab();
  for (const slug of ['future', 'shared'])
    await expect(tab.install(await createBundleFile(slug))).rejects.toMatchObject({ code: 'newer_format' });
  await tab.install(await createBundleFile('note'));
  expect((await tab.data.open('note', 'odd/note')).write('text', 'mine')).toBe(false);
  tab.layout.add('odd/note');
  tab.prefs.set('theme', 'dark');
  expect([tab.layout.cards.value.length, tab.prefs.get('theme')]).toEqual([1, 'dark']);
  await tab.uninstall('note', { deleteData: true });
  await tab.close();

  expect(getNoticeCodes(tab)).toEqual(['newer_format']);
  expect(await listContent(tab)).toEqual(records);
  expect({ ...localStorage }).toMatchObject(items);
});
