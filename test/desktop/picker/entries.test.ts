import { expect, test } from 'vitest';
import { createWidgetSearch } from '../../../src/desktop/picker/search.ts';

const widgets = [
  { slug: 'timer', label: 'Timer', description: 'A kitchen clock' },
  { slug: 'world', label: 'World Clock', description: 'Time zones' },
  {
    slug: 'meteo',
    label: 'Météo',
    description: '',
    record: { manifest: { category: 'Outside', tags: ['rain'] } },
  },
];

test.each([
  ['', ['meteo', 'timer', 'world']],
  ['clock', ['world', 'timer']],
  ['  CLOCK  kitch ', ['timer']],
  ['météo', ['meteo']],
  ['rain outside', ['meteo']],
  ['(', []],
])('"%s" finds %j', (query, slugs) => {
  expect(createWidgetSearch(widgets)(query).map(({ slug }) => slug)).toEqual(slugs);
});
