import { expect, test } from 'vitest';
import { createEntrySearch, listEntries } from '../../../src/desktop/picker/entries.ts';
import { createTestRow } from '../../catalog/publisher.ts';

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
  expect(createEntrySearch(listEntries(widgets, [], {}))(query).map(({ slug }) => slug)).toEqual(slugs);
});

test.each([
  [true, ['agenda']],
  [false, []],
])(
  'with canInstall %s, it offers %j: only widgets that are not installed and can be',
  (canInstall, slugs) => {
    const createItem = (slug, fields) => ({
      offer: { row: createTestRow(slug, { tags: [], routes: [], ...fields }) },
    });
    const items = [
      createItem('agenda'),
      createItem('dawn', { type: 'scene' }),
      createItem('inbox', { routes: ['/wp/v2/posts'] }),
      { ...createItem('revoked'), record: {} },
    ];
    const installer = { canInstall, findMissingCapabilities: () => [] };
    expect(listEntries([], items, installer).map(({ slug }) => slug)).toEqual(slugs);
  },
);
