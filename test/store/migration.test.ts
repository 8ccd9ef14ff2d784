import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { runMaintenance } from '../../src/installer/maintenance.ts';
import { breakWrites, createBundleFile, getNoticeCodes, newProfile, openTab, readValues } from './browser.ts';
import { fillBrowser } from './samples.ts';

const DAY_MS = 86_400_000;
const ids = ({ layout }) => layout.cards.value.map(({ publicId }) => publicId);
const readDesktop = (tab) => [tab.layout.read(), Object.fromEntries(tab.prefs.list('')), tab.installed.value];
const listVersion1Items = () =>
  Object.entries(localStorage).filter(([key]) => /\/(layout$|pref\/)/.test(key));

/** Writes to `localStorage` and tells the other tabs, as a tab of the first release does. */
function writeAsOldTab(key, value) {
  localStorage.setItem(key, JSON.stringify(value));
  const channel = new BroadcastChannel('deskshop/1');
  channel.postMessage(['local', key]);
  channel.close();
}

function editOldLayout(change) {
  const layout = JSON.parse(localStorage.getItem('deskshop/layout'));
  change(layout);
  writeAsOldTab('deskshop/layout', layout);
}

async function fillOldBrowser() {
  for (const name of ['prefs-1.json', 'services-1.json']) await fillBrowser(name);
  return fillBrowser('browser-1.json');
}

it.each(['throw', 'abort'])(
  'stores all or nothing if a write fails (%s), and shows the whole desktop',
  async (how) => {
    await fillOldBrowser();
    const expected = readDesktop(await openTab());
    let step = 0;
    for (; ; step++) {
      await newProfile();
      const database = await fillOldBrowser();
      const items = listVersion1Items();
      const restoreWrites = breakWrites(step, how);
      const tab = await openTab();
      restoreWrites();
      expect([readDesktop(tab), listVersion1Items()]).toEqual([expected, items]);
      if (!getNoticeCodes(tab).includes('not_migrated')) break;
      expect((await Promise.all(['store', 'card/', 'pref/'].map(database.list))).flat()).toEqual([]);
      const next = await openTab();
      expect([readDesktop(next), getNoticeCodes(next)]).toEqual([expected, []]);
    }
    expect(step).toBeGreaterThan(20);
  },
);

it('keeps what the user changed while the migration could not be stored', async () => {
  await fillOldBrowser();
  const restoreWrites = breakWrites();
  const tab = await openTab();
  tab.layout.remove('odd/note#2');
  tab.prefs.set('theme', 'light');
  restoreWrites();
  const next = await openTab();
  expect([ids(next), next.prefs.get('theme'), next.prefs.get('scene')]).toEqual([
    ['odd/note'],
    'light',
    'dawn',
  ]);
});

it('runs once when two tabs start together', async () => {
  await fillOldBrowser();
  const [left, right] = await Promise.all([openTab(), openTab()]);
  expect(left.writer.deviceId).toBe(right.writer.deviceId);
  expect([ids(left), readDesktop(left)]).toEqual([['odd/note', 'odd/note#2'], readDesktop(right)]);
});

it('keeps every card’s data within reach if the layout is damaged, and says so once', async () => {
  await fillBrowser('browser-1.json');
  localStorage.setItem('deskshop/layout', '{"v":1,"cards":[nu');
  localStorage.setItem('deskshop/pref/theme', 'null');
  const tab = await openTab();
  expect(tab.notices.value).toMatchObject([{ message: expect.stringMatching(/The layout.*A preference/) }]);
  expect((await tab.database.list('aside/')).map(([, text]) => text)).toContain('{"v":1,"cards":[nu');
  expect(await readValues(tab, 'note', tab.layout.add('odd/note').id)).toMatchObject({ text: '"Buy milk"' });
  expect([ids(tab), getNoticeCodes(await openTab())]).toEqual([['odd/note', 'odd/note#2'], []]);
});

it('gives a widget’s first card what the widget saved without one', async () => {
  const database = await fillBrowser('documents-1.json');
  await database.write([['data/log/odd%2Flog/last', { v: 1, at: 5, text: '7' }]]);
  const tab = await openTab();
  expect(tab.layout.cards.value).toEqual([]);
  expect(await readValues(tab, 'log', tab.layout.add('odd/log').id)).toEqual({ last: '7' });
});

it('keeps any layout: the cards, their order and places, and which are off or removed', async () => {
  const point = fc.record({ x: fc.integer(), y: fc.integer() });
  const card = fc.record({
    widgetId: fc.constantFrom('a', 'odd/b', 'c#d'),
    number: fc.integer({ min: 1, max: 12 }),
    position: fc.option(point, { nil: undefined }),
    isRemoved: fc.boolean(),
  });
  const cards = fc.uniqueArray(card, { selector: ({ widgetId, number }) => widgetId + number });
  await fc.assert(
    fc.asyncProperty(cards, fc.subarray(['a', 'odd/b', 'c#d']), async (generated, wanted) => {
      await newProfile();
      const all = generated.map(({ number, ...rest }) => ({
        ...rest,
        id: number > 1 ? `${rest.widgetId}#${number}` : rest.widgetId,
      }));
      const kept = all.filter(({ isRemoved }) => !isRemoved);
      const enabled = wanted.filter((id) => kept.some(({ widgetId }) => widgetId === id));
      const removed = all.filter(({ isRemoved }) => isRemoved);
      localStorage.setItem('deskshop/layout', JSON.stringify({ v: 1, cards: kept, removed }));
      localStorage.setItem('desktop-mode-widgets', JSON.stringify(enabled));
      const { layout } = await openTab();
      const read = () => layout.cards.value.map(({ id, publicId, wide }) => [id, publicId, wide?.position]);
      const expected = (list) => list.map(({ id, position }) => [id, id, position]);
      expect(read()).toEqual(expected(kept.filter(({ widgetId }) => enabled.includes(widgetId))));
      for (const { widgetId } of kept) layout.setEnabled(widgetId, true);
      expect(read()).toEqual(expected(kept));
    }),
    { seed: 1, numRuns: 50 },
  );
});

describe('a tab of the first release that is still open', () => {
  it('brings its changes to the layout, and undoes none made here', async () => {
    await fillOldBrowser();
    const tab = await openTab();
    const work = tab.layout.pages.add('Work');
    tab.layout.update('odd/note#2', { pageId: work.id });
    tab.layout.remove('odd/note');
    tab.layout.add('odd/clock');
    editOldLayout(({ cards }) => {
      cards[1].paused = true;
      cards.push({ id: 'odd/clock', widgetId: 'odd/clock' }, { id: 'odd/note#4', widgetId: 'odd/note' });
    });
    const expected = [
      { publicId: 'odd/note#2', pageId: work.id, paused: true },
      { publicId: 'odd/clock' },
      { id: 'odd/note#4' },
    ];
    await expect.poll(() => tab.layout.cards.value).toMatchObject(expected);
    expect((await openTab()).layout.cards.value).toMatchObject(expected);
  });

  it('removes only the cards that it knows', async () => {
    await fillOldBrowser();
    const tab = await openTab();
    const { id } = tab.layout.add('odd/note');
    editOldLayout((layout) => layout.removed.push(...layout.cards.splice(0)));
    writeAsOldTab('desktop-mode-widgets', []);
    await expect.poll(() => tab.layout.cards.value.map((card) => card.id)).toEqual([id]);
  });

  it('loses nothing that it saves on its own card for a widget that was added here', async () => {
    const tab = await openTab();
    await tab.install(await createBundleFile('log'));
    tab.layout.add('odd/log');
    await tab.database.write([['data/log/odd%2Flog/text', { v: 1, at: 5, text: '"Typed there"' }]]);
    await runMaintenance(tab);
    const card = (await openTab()).layout.add('odd/log');
    expect([card.publicId, await readValues(tab, 'log', card.id)]).toEqual([
      'odd/log#2',
      { text: '"Typed there"' },
    ]);
  });

  it('brings its changes to preferences and to-dos, also if no new tab was open', async () => {
    await fillOldBrowser();
    const first = await openTab();
    first.prefs.set('scene', 'dusk');
    first.prefs.set('todo:-7', { id: -7, text: 'Walk' });
    await first.close();
    const items = [{ id: -2, text: 'Read' }];
    writeAsOldTab('deskshop/pref/todos', { v: 1, value: { version: 1, items } });
    writeAsOldTab('deskshop/pref/theme', { v: 1, value: 'light' });
    writeAsOldTab('deskshop/pref/pinned', { v: 1, value: [] });
    writeAsOldTab('deskshop/pref/unpinned', { v: 1, value: ['mail', 'board'] });
    const { prefs } = await openTab();
    expect(['scene', 'theme', 'pinned:board'].map(prefs.get)).toEqual(['dusk', 'light', false]);
    expect(
      prefs
        .list('todo:')
        .map(([, { text }]) => text)
        .sort(),
    ).toEqual(['Read', 'Walk']);
  });

  it('can still read every value that is written here, and is read in turn', async () => {
    await fillOldBrowser();
    const tab = await openTab();
    const space = await tab.data.open('note', 'odd/note#2');
    space.write('text', '"New"');
    space.write('colour', undefined);
    await tab.journal.flush();
    // This is the first release's check of a value.
    for (const [, { v, at, text }] of await tab.database.list('data/'))
      expect([v, Number.isSafeInteger(at), typeof text]).toEqual([1, true, 'string']);
    const at = tab.writer.nextTimestamp();
    localStorage.setItem(`deskshop/journal/1/data/note/odd%2Fnote%232/colour@${at}`, '="blue"');
    await tab.close();
    expect(await readValues(await openTab(), 'note', 'odd/note#2')).toEqual({
      text: '"New"',
      colour: '"blue"',
    });
  });
});

it('gives installed bundles their hash and publisher, and changes nothing else', async () => {
  await fillOldBrowser();
  const tab = await openTab();
  const [before] = tab.installed.value;
  const cached = await tab.database.get('catalog/https://example.com/catalog/v1/registry.json');
  await tab.database.write([[`catalog/${before.catalog}`, cached]]);
  await runMaintenance(tab);
  const hash = expect.stringMatching(/^[0-9a-f]{64}$/);
  expect((await openTab()).installed.value).toEqual([
    { ...before, hash, publisher: `key:${cached.publicKey}` },
  ]);
  expect(JSON.parse((await tab.database.get('install/note')).text)).toMatchObject({
    hash,
    grants: { files: true },
  });
});

it('deletes the old layout and preferences after 30 days, and keeps the desktop', async () => {
  await fillOldBrowser();
  const tab = await openTab();
  await runMaintenance(tab);
  const before = readDesktop(await openTab());
  expect(listVersion1Items()).not.toEqual([]);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31 * DAY_MS);
  await runMaintenance(tab);
  expect([listVersion1Items(), (await tab.database.get('store')).imported]).toEqual([[], {}]);
  expect(readDesktop(await openTab())).toEqual(before);
});
