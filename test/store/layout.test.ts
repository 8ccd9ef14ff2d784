import { expect, it, vi } from 'vitest';
import { codesOf, newProfile, openTab } from './browser.ts';

const ids = ({ layout }) => layout.cards.value.map(({ id }) => id);
const enabled = () => JSON.parse(localStorage.getItem('desktop-mode-widgets'));

it('comes back after a reload, with enabled ids as a plain array in order', async () => {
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

it('follows the ids that a script wrote before boot', async () => {
  (await openTab()).layout.add('a');
  localStorage.setItem('desktop-mode-widgets', '["b", 7, "c", "b"]');
  expect(ids(await openTab())).toEqual(['b', 'c']);
});

it('leaves a card that did not change the same object', async () => {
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

it('holds a removed copy’s id for its Undo, in every tab, but not for ever', async () => {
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

it('merges what two tabs do at once, prefs too', async () => {
  const [left, right] = [await openTab(), await openTab()];
  expect(right.prefs.get('theme')).toBeUndefined();
  left.layout.add('a');
  right.layout.add('b');
  left.prefs.set('theme', 'dark');
  await expect.poll(() => [ids(left), ids(right)].join(' ')).toBe('a,b a,b');
  await expect.poll(() => right.prefs.get('theme')).toBe('dark');
  right.prefs.set('theme', undefined);
  await expect.poll(() => left.prefs.get('theme')).toBeUndefined();
});

it('works on, and says so, when localStorage is full', async () => {
  await newProfile(0);
  const tab = await openTab();
  tab.layout.add('a');
  tab.layout.add('b');
  expect([ids(tab), codesOf(tab)]).toEqual([['a', 'b'], ['layout_not_kept']]);
});
