import { expect, it, vi } from 'vitest';
import { delayMessages, getNoticeCodes, newProfile, openTab } from './browser.ts';

const ids = ({ layout }) => layout.cards.value.map(({ id }) => id);
const enabled = () => JSON.parse(localStorage.getItem('desktop-mode-widgets'));

it('is restored after a reload, with enabled ids as a plain array in order', async () => {
  const { layout } = await openTab();
  for (const id of ['a', 'b', 'a']) layout.add(id);
  layout.update('a#2', { position: { x: 1, y: 2 }, size: { width: 3, height: 4 } });
  layout.update('a', { position: { x: 5, y: 6 } });
  layout.update('a', { position: undefined });
  layout.update('b', { position: { x: Number.NaN, y: 0 } });
  layout.reorder('b', 'a');
  expect((await openTab()).layout.cards.value).toEqual([
    { id: 'b', widgetId: 'b' },
    { id: 'a', widgetId: 'a' },
    { id: 'a#2', widgetId: 'a', position: { x: 1, y: 2 }, size: { width: 3, height: 4 } },
  ]);
  expect(enabled()).toEqual(['b', 'a']);
});

it('follows the ids that a script wrote before the start', async () => {
  (await openTab()).layout.add('a');
  localStorage.setItem('desktop-mode-widgets', '["b", 7, "c", "b"]');
  expect(ids(await openTab())).toEqual(['b', 'c']);
});

it('keeps the object identity of an unchanged card', async () => {
  const { layout } = await openTab();
  layout.add('a');
  const [before] = layout.cards.value;
  layout.add('b');
  expect(layout.cards.value[0]).toBe(before);
});

it('keeps a disabled widget’s cards, and adding it brings them back', async () => {
  const tab = await openTab();
  tab.layout.add('a');
  tab.layout.add('a');
  tab.layout.setEnabled('a', false);
  expect([ids(tab), enabled()]).toEqual([[], []]);
  tab.layout.add('a');
  expect(ids(tab)).toEqual(['a', 'a#2']);
});

it('reserves a removed card’s id for its Undo, in every tab, but not for ever', async () => {
  const tab = await openTab();
  for (const id of ['a', 'a', 'b']) tab.layout.add(id);
  const undo = tab.layout.remove('a#2');
  expect((await openTab()).layout.add('a').id).toBe('a#3');
  undo();
  undo();
  expect(ids(tab)).toEqual(['a', 'a#2', 'b', 'a#3']);
  tab.layout.remove('a#2');
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
  expect(tab.layout.add('a').id).toBe('a#2');
});

it('gives a widget that is added again the id, and so the data, of its last card', async () => {
  const tab = await openTab();
  tab.layout.add('a');
  tab.layout.add('a');
  tab.layout.remove('a');
  const undo = tab.layout.remove('a#2');
  expect(enabled()).toEqual([]);
  expect((await openTab()).layout.add('a').id).toBe('a#2');
  undo();
  expect(ids(tab)).toEqual(['a#2']);
});

it('builds on another tab’s stored change, even before that tab’s message has arrived', async () => {
  const [left, right] = [await openTab(), await openTab()];
  const deliver = delayMessages();
  left.layout.add('a');
  left.layout.update('a', { position: { x: 1, y: 2 } });
  expect(ids(right)).toEqual([]);

  right.layout.add('b');
  const both = [
    { id: 'a', widgetId: 'a', position: { x: 1, y: 2 } },
    { id: 'b', widgetId: 'b' },
  ];
  expect((await openTab()).layout.cards.value).toEqual(both);
  expect(ids(left)).toEqual(['a']);

  deliver();
  await expect.poll(() => left.layout.cards.value).toEqual(both);
  expect(right.layout.cards.value).toEqual(both);
});

it('shares the setting and the removal of a preference with other tabs', async () => {
  const [left, right] = [await openTab(), await openTab()];
  expect(right.prefs.get('theme')).toBeUndefined();
  left.prefs.set('theme', 'dark');
  await expect.poll(() => right.prefs.get('theme')).toBe('dark');
  right.prefs.set('theme', undefined);
  await expect.poll(() => left.prefs.get('theme')).toBeUndefined();
});

it('keeps working, with a notice, when localStorage is full', async () => {
  await newProfile(0);
  const tab = await openTab();
  tab.layout.add('a');
  tab.layout.add('b');
  expect([ids(tab), getNoticeCodes(tab)]).toEqual([['a', 'b'], ['layout_not_kept']]);
});
