import { signal } from '@preact/signals';
import { expect, test } from 'vitest';
import { parseCatalog } from '../../../src/catalog/format.ts';
import { trackItems } from '../../../src/installer/catalogs/items.ts';
import { createTestRow, encodeJson } from '../../catalog/publisher.ts';

const A = 'https://a.example/registry.json';
const B = 'https://b.example/registry.json';

const state = (url, bundles, more = {}) => ({
  url,
  cached: { catalog: parseCatalog(encodeJson({ version: 1, bundles, ...more })) },
});
const entry = (slug, more = {}) => ({
  manifest: { slug, name: slug, version: '1.0.0' },
  installedAt: 0,
  ...more,
});
const itemsOf = (catalogs, entries) => trackItems(signal(catalogs), signal(entries)).value;

test('uploads come first, newest first, and installing a row does not move it', () => {
  const items = itemsOf(
    [state(A, [createTestRow('one'), createTestRow('two')])],
    [entry('old', { installedAt: 1 }), entry('two', { catalog: A }), entry('new', { installedAt: 2 })],
  );
  expect([...items.keys()]).toEqual(['new', 'old', 'one', 'two']);
});

test('an update comes only from the catalog that the bundle came from', () => {
  const catalogs = [
    state(A, [createTestRow('clock', { version: '9.0.0' })]),
    state(B, [createTestRow('clock')]),
  ];
  const clock = (catalog) => itemsOf(catalogs, [entry('clock', { catalog })]).get('clock');
  expect(clock(A).update).toBe('recommended');
  expect(clock(B)).toMatchObject({ update: undefined, offer: { catalog: B }, others: [{ catalog: A }] });
  expect(clock(undefined)).toMatchObject({ update: undefined, offer: undefined });
});

test.each([
  ['an older row', { version: '0.9.0' }, {}, undefined],
  [
    'an older row, when the installed one is withdrawn',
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
  const items = itemsOf(
    [state(A, [createTestRow('clock', row)])],
    [entry('clock', { catalog: A, ...installed })],
  );
  expect(items.get('clock').update).toBe(update);
});

test('a withdrawn row is not on offer, new or as an update', () => {
  const revoked = [{ slug: 'clock', version: '2.0.0', reason: 'Bad' }];
  const catalogs = [state(A, [createTestRow('clock', { version: '2.0.0' })], { revoked })];
  expect(itemsOf(catalogs, []).size).toBe(0);
  expect(itemsOf(catalogs, [entry('clock', { catalog: A })]).get('clock').update).toBeUndefined();
});

test('a refresh that brings nothing new leaves the items as they are', () => {
  const first = state(A, [createTestRow('clock')]);
  const catalogs = signal([first]);
  const items = trackItems(catalogs, signal([entry('note')]));
  const before = items.value;
  catalogs.value = [{ ...first, loading: true }];
  expect(items.value).toBe(before);
});
