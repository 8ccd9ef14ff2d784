import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { breakWrites, delayMessages, getNoticeCodes, newProfile, openTab } from './browser.ts';

const ids = ({ layout }) => layout.cards.value.map(({ publicId }) => publicId);
const enabled = () => JSON.parse(localStorage.getItem('desktop-mode-widgets'));
const at = (x, y) => ({ position: { x, y } });

it('is restored after a reload, with enabled ids as a plain array in order', async () => {
  const { layout } = await openTab();
  const [a, b, second] = ['a', 'b', 'a'].map((id) => layout.add(id));
  layout.update(second.id, { wide: { ...at(1, 2), size: { width: 3, height: 4 } }, narrow: at(0, 9) });
  layout.update(a.id, { wide: at(5, 6) });
  layout.update(a.id, { wide: undefined });
  layout.update(b.id, { wide: at(Number.NaN, 0) });
  expect((await openTab()).layout.cards.value).toEqual([
    a,
    b,
    { ...second, publicId: 'a#2', wide: { ...at(1, 2), size: { width: 3, height: 4 } }, narrow: at(0, 9) },
  ]);
  expect(enabled()).toEqual(['a', 'b']);
});

it('gives cards different ids in different browsers, and the same public ids', async () => {
  const addTwo = async () => {
    await newProfile();
    const { layout } = await openTab();
    return [layout.add('a'), layout.add('a')];
  };
  const cards = [...(await addTwo()), ...(await addTwo())];
  expect(new Set(cards.map(({ id }) => id)).size).toBe(4);
  expect(cards.map(({ publicId }) => publicId)).toEqual(['a', 'a#2', 'a', 'a#2']);
});

it('undoes an update without undoing a later change to another field', async () => {
  const { layout } = await openTab();
  const { id } = layout.add('a', { wide: at(1, 1) });
  const undo = layout.update(id, { wide: at(2, 2) });
  layout.update(id, { paused: true });
  undo();
  expect(layout.cards.value).toMatchObject([{ wide: at(1, 1), paused: true }]);
});

it('follows the ids that a script wrote before the start', async () => {
  const first = (await openTab()).layout.add('a');
  localStorage.setItem('desktop-mode-widgets', '["b", 7, "c", "b"]');
  expect(ids(await openTab())).toEqual(['b', 'c']);
  localStorage.setItem('desktop-mode-widgets', '["a"]');
  expect((await openTab()).layout.cards.value).toEqual([first]);
});

it.each([
  ['is damaged', () => localStorage.setItem('desktop-mode-widgets', '["a", ')],
  [
    'is erased with the rest of localStorage',
    () => Object.keys(localStorage).map((key) => delete localStorage[key]),
  ],
])('keeps the cards if ODD’s list %s', async (_, spoil) => {
  const tab = await openTab();
  tab.layout.add('a');
  await tab.close();
  spoil();
  expect([ids(await openTab()), enabled()]).toEqual([['a'], ['a']]);
});

it('keeps the object identity of an unchanged card', async () => {
  const { layout } = await openTab();
  layout.add('a');
  const [before] = layout.cards.value;
  layout.add('b');
  layout.pages.add('Work');
  expect(layout.cards.value[0]).toBe(before);
});

it('keeps a disabled widget’s cards, and adding it brings them back, with one in view', async () => {
  const tab = await openTab();
  tab.layout.add('a');
  tab.layout.add('a');
  tab.layout.setEnabled('a', false);
  expect([ids(tab), enabled()]).toEqual([[], []]);
  const work = tab.layout.pages.add('Work');
  tab.layout.pages.show(work.id);
  tab.layout.add('a');
  expect(tab.layout.cards.value).toMatchObject([
    { publicId: 'a', pageId: work.id },
    { publicId: 'a#2', pageId: 'home' },
  ]);
});

it('reserves a removed card for its Undo, in every tab, but not for ever', async () => {
  const tab = await openTab();
  const [, second] = ['a', 'a', 'b'].map((id) => tab.layout.add(id));
  const undo = tab.layout.remove(second.id);
  expect((await openTab()).layout.add('a').publicId).toBe('a#3');
  undo();
  undo();
  expect(ids(tab)).toEqual(['a', 'a#2', 'b', 'a#3']);
  tab.layout.remove(second.id);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
  expect(tab.layout.add('a')).toEqual(second);
});

it('gives a widget that is added again the id, and so the data, of its last card', async () => {
  const tab = await openTab();
  const [first, second] = [tab.layout.add('a'), tab.layout.add('a')];
  tab.layout.remove(first.id);
  const undo = tab.layout.remove(second.id);
  expect([enabled(), tab.layout.wasRemoved('a')]).toEqual([[], true]);
  expect((await openTab()).layout.add('a').id).toBe(second.id);
  undo();
  expect(ids(tab)).toEqual(['a#2']);
});

it('gives a widget’s first card the id that it used without one', async () => {
  const id = (await openTab()).layout.reserveFirstCard('a');
  const { layout } = await openTab();
  expect([layout.cards.value, layout.wasRemoved('a'), layout.getGuestId(id)]).toEqual([[], false, 'a']);
  expect(layout.add('a').id).toBe(id);
});

it('builds on another tab’s stored change, even before that tab’s message has arrived', async () => {
  const [left, right] = [await openTab(), await openTab()];
  const deliver = delayMessages();
  left.layout.add('a', { wide: at(1, 2) });
  expect(ids(right)).toEqual([]);

  right.layout.add('a');
  const both = [{ publicId: 'a', wide: at(1, 2) }, { publicId: 'a#2' }];
  expect((await openTab()).layout.cards.value).toMatchObject(both);
  expect(ids(left)).toEqual(['a']);

  deliver();
  await expect.poll(() => left.layout.cards.value).toMatchObject(both);
  expect(right.layout.cards.value).toMatchObject(both);
});

it('adds, renames and reorders pages, and each tab shows its own', async () => {
  const [tab, other] = [await openTab(), await openTab()];
  const { pages } = tab.layout;
  expect(other.layout.pages.currentId.value).toBe('home');
  const [work, play] = [pages.add('Work'), pages.add('Play')];
  pages.rename(work.id, 'Office');
  pages.move(play.id, 'home');
  expect(pages.currentId.value).toBe('home');
  pages.show(work.id);
  const reloaded = (await openTab()).layout;
  expect(reloaded.pages.list.value.map(({ name }) => name)).toEqual(['Play', 'Home', 'Office']);
  expect(reloaded.add('a').pageId).toBe(work.id);
  await expect.poll(() => other.layout.pages.list.value).toEqual(pages.list.value);
  expect(other.layout.pages.currentId.value).toBe('home');
});

it('removes a page with its cards, and puts both back, but never removes the only page', async () => {
  const tab = await openTab();
  const { pages } = tab.layout;
  const work = pages.add('Work');
  tab.layout.add('a', { wide: at(24, 48) });
  tab.layout.add('b', { pageId: work.id });
  const before = [pages.list.value, tab.layout.cards.value];
  const undo = pages.remove('home');
  pages.remove(work.id);
  expect([pages.list.value, pages.currentId.value, enabled()]).toEqual([[work], work.id, ['b']]);
  undo();
  const { layout } = await openTab();
  expect([layout.pages.list.value, layout.cards.value]).toEqual(before);
});

it('leaves two tabs and the next visit with one layout, whatever the tabs did without hearing of each other', async () => {
  const pick = (list, index) => list[index % list.length];
  const actions = {
    add: ({ layout }, n) => layout.add(pick(['a', 'b'], n)),
    move: ({ layout }, n) => layout.update(pick(layout.cards.value, n)?.id, { wide: at(n, n) }),
    remove: ({ layout }, n) => layout.remove(pick(layout.cards.value, n)?.id),
    addPage: ({ layout }, n) => layout.pages.show(layout.pages.add(`Page ${n}`).id),
    removePage: ({ layout }, n) => layout.pages.remove(pick(layout.pages.list.value, n).id),
    flush: ({ journal }) => journal.flush(),
  };
  const step = fc.tuple(fc.nat(1), fc.constantFrom(...Object.values(actions)), fc.nat(9));
  const read = ({ layout }) => [layout.cards.value, layout.pages.list.value];
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 20 }), async (steps) => {
      await newProfile();
      const tabs = [await openTab(), await openTab()];
      const deliver = delayMessages();
      for (const [tab, act, n] of steps) await act(tabs[tab], n);
      deliver();
      const expected = read(await openTab());
      await expect.poll(() => tabs.map(read), { interval: 2 }).toEqual([expected, expected]);
      expect(new Set(ids(tabs[0])).size).toBe(expected[0].length);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('shares the setting and the removal of a preference with other tabs', async () => {
  const [left, right] = [await openTab(), await openTab()];
  expect(right.prefs.get('theme')).toBeUndefined();
  left.prefs.set('theme', 'dark');
  await expect.poll(() => right.prefs.get('theme')).toBe('dark');
  right.prefs.set('theme', undefined);
  await expect.poll(() => left.prefs.get('theme')).toBeUndefined();
});

it('is stored although localStorage is full, and says so if the database is full too', async () => {
  await newProfile(0);
  const tab = await openTab();
  tab.layout.add('a');
  await expect.poll(async () => ids(await openTab())).toEqual(['a']);
  expect(getNoticeCodes(tab)).toEqual([]);
  breakWrites();
  tab.layout.add('b');
  await expect.poll(() => [ids(tab), getNoticeCodes(tab)]).toEqual([['a', 'b'], ['layout_not_kept']]);
});
