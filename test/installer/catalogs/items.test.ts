import { signal } from '@preact/signals';
import { expect, test } from 'vitest';
import { parseCatalog } from '../../../src/catalog/format.ts';
import { trackItems } from '../../../src/installer/catalogs/items.ts';
import { createTestRow, encodeJson } from '../../catalog/publisher.ts';

const A = 'https://a.example/registry.json';
const B = 'https://b.example/registry.json';

const createState = (url, bundles, more = {}) => ({
  url,
  cached: { catalog: parseCatalog(encodeJson({ version: 1, bundles, ...more })) },
});
const createRecord = (slug, more = {}) => ({
  manifest: { slug, name: slug, version: '1.0.0' },
  installedAt: 0,
  ...more,
});
const getItems = (catalogs, records) => trackItems(signal(catalogs), signal(records)).value;

test('uploads come first, newest first, and installing a row does not move it', () => {
  const items = getItems(
    [createState(A, [createTestRow('one'), createTestRow('two')])],
    [
      createRecord('old', { installedAt: 1 }),
      createRecord('two', { catalog: A }),
      createRecord('new', { installedAt: 2 }),
    ],
  );
  expect([...items.keys()]).toEqual(['new', 'old', 'one', 'two']);
});

test('an update comes only from the catalog that the bundle came from', () => {
  const catalogs = [
    createState(A, [createTestRow('clock', { version: '9.0.0' })]),
    createState(B, [createTestRow('clock')]),
  ];
  const clock = (catalog) => getItems(catalogs, [createRecord('clock', { catalog })]).get('clock');
  expect(clock(A).update).toBe('recommended');
  expect(clock(B)).toMatchObject({ update: undefined, offer: { catalog: B }, others: [{ catalog: A }] });
  expect(clock(undefined)).toMatchObject({ update: undefined, offer: undefined });
});

test.each([
  ['an older row', { version: '0.9.0' }, {}, undefined],
  [
    'an older row, when the installed one is revoked',
    { version: '0.9.0' },
    { revoked: 'Bad' },
    'recommended',
  ],
  ['the version that was rolled back', { version: '1.1.0' }, { rolledBackFrom: '1.1.0' }, 'blocked'],
  ['the version after that', { version: '1.1.1' }, { rolledBackFrom: '1.1.0' }, 'recommended'],
  [
    'a version that needs more than this desktop',
    { version: '2.0.0', requires: { odd: '99' } },
    {},
    'blocked',
  ],
])('as an update, %s', (_, row, installed, update) => {
  const items = getItems(
    [createState(A, [createTestRow('clock', row)])],
    [createRecord('clock', { catalog: A, ...installed })],
  );
  expect(items.get('clock').update).toBe(update);
});

test('a revoked row is not on offer, new or as an update', () => {
  const revoked = [{ slug: 'clock', version: '2.0.0', reason: 'Bad' }];
  const catalogs = [createState(A, [createTestRow('clock', { version: '2.0.0' })], { revoked })];
  expect(getItems(catalogs, []).size).toBe(0);
  expect(getItems(catalogs, [createRecord('clock', { catalog: A })]).get('clock').update).toBeUndefined();
});

test('a refresh that changes no catalog keeps the same items', () => {
  const first = createState(A, [createTestRow('clock')]);
  const catalogs = signal([first]);
  const items = trackItems(catalogs, signal([createRecord('note')]));
  const before = items.value;
  catalogs.value = [{ ...first, loading: true }];
  expect(items.value).toBe(before);
});
