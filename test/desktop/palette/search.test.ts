import { expect, test } from 'vitest';
import { createActionSearch } from '../../../src/desktop/palette/search.ts';

const search = createActionSearch([
  { title: 'Add another Chart', group: 'Widget', searchOnly: true },
  { title: 'Add Chart', group: 'Widget' },
  { title: 'Use Café', group: 'Scene', keywords: 'wallpaper' },
  { title: '新しい付箋を追加', group: 'Notes' },
]);

test.each([
  ['', ['Add Chart', 'Use Café', '新しい付箋を追加']],
  ['add chart', ['Add Chart', 'Add another Chart']],
  ['cha ano', ['Add another Chart']],
  ['CAFE', ['Use Café']],
  ['walpaper', ['Use Café']],
  ['付箋', ['新しい付箋を追加']],
  ['(*', []],
])('%j finds %j', (query, titles) => {
  const { close, loose } = search(query);
  expect([...close, ...loose].map(({ title }) => title)).toEqual(titles);
});

test('only a match at the start of the title’s words is close', () => {
  expect(['caf', 'wallpaper', 'afé'].map((query) => search(query).close.length)).toEqual([1, 0, 0]);
});
