import { expect, test } from 'vitest';
import { search } from '../../src/shop/search/search.ts';
import { correctSpelling } from '../../src/shop/search/spelling.ts';

const items = new Map(
  [
    { name: 'Timer', description: 'Not an overclocked one.' },
    { name: 'Agenda', description: 'Beside a clock.' },
    { name: 'Pomodoro', tags: ['clock', 'focus'] },
    { name: 'World Clock' },
    { name: 'Clockwork', type: 'scene' },
    { name: 'Clock' },
    { name: 'Café Clicks', author: 'Zoë' },
    { name: '世界時計' },
  ].map((about, index) => [
    `s${index}`,
    {
      about: {
        slug: `s${index}`,
        type: 'widget',
        description: '',
        author: '',
        category: '',
        tags: [],
        ...about,
      },
    },
  ]),
);
const names = (query) => search(items, query).map(({ about }) => about.name);

test('names come before tags, and tags before descriptions', () => {
  expect(names('clock')).toEqual(['Clock', 'Clockwork', 'World Clock', 'Pomodoro', 'Agenda', 'Timer']);
});

test.each([
  ['CAFE zoe', ['Café Clicks']],
  ['clock, world!', ['World Clock']],
  ['wallpaper', ['Clockwork']],
  ['時計', ['世界時計']],
  ['clock zebra', []],
  ['(*', []],
])('%s', (query, found) => {
  expect(names(query)).toEqual(found);
});

test('a misspelt word is corrected, and an unknown one is left unchanged', () => {
  expect(correctSpelling(items, 'Pomodroo focus')).toBe('pomodoro focus');
  expect(correctSpelling(items, 'zebra')).toBe('zebra');
});

test('extending or shortening a query returns the same results as a fresh search', () => {
  for (const query of ['c', 'cl', 'clock', 'clock w', 'clock', 'cli', 'c']) {
    expect(search(items, query)).toEqual(search(new Map(items), query));
  }
});
