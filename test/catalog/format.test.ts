import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findRevocation, isOlder, parseCatalog, parseCatalogAsync } from '../../src/catalog/format.ts';
import { DeskshopError } from '../../src/common/errors.ts';
import { createTestRow, encodeJson } from './publisher.ts';

const text = (source) => new TextEncoder().encode(source);

test('a bad or repeated row hides only itself, and is named', () => {
  const catalog = parseCatalog(
    encodeJson({
      version: 1,
      bundles: [
        createTestRow('a'),
        createTestRow('b', { sha256: 'short' }),
        null,
        createTestRow('a', { name: 'Again' }),
        createTestRow('c'),
      ],
      revoked: [{ slug: 'a' }],
      starter_pack: 'none',
    }),
  );
  expect(catalog.bundles.map(({ name }) => name)).toEqual(['a', 'c']);
  expect(catalog.starter_pack.widgets).toEqual([]);
  expect(catalog.problems.map(({ message }) => message)).toEqual([
    'bundles[1] ("b") is left out: "sha256" is missing or wrong.',
    'bundles[2] is left out: it is not an object.',
    'A second row for "a" is left out.',
    'revoked[0] ("a") is left out: "version" is missing or wrong.',
  ]);
});

test.each([
  ['<!doctype html>', 'invalid_catalog', /web page/],
  ['{"version": 1,', 'invalid_catalog', /not JSON/],
  ['{"version": 1}', 'invalid_catalog', /"bundles"/],
  ['null', 'invalid_catalog', /"version"/],
  ['{"version": 2, "bundles": []}', 'catalog_incompatible', /format 2/],
])('%s is rejected with its cause', (source, code, message) => {
  expect(() => parseCatalog(text(source))).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test('a byte order mark is accepted', () => {
  expect(parseCatalog(text('\ufeff{"version":1,"bundles":[]}')).bundles).toEqual([]);
});

test('whatever is in a field of one row, the other rows are read', () => {
  const fields = fc.constantFrom(
    ...Object.keys(createTestRow('x')),
    'tags',
    'requires',
    'versions',
    'icon_url',
  );
  fc.assert(
    fc.property(fields, fc.jsonValue(), (field, value) => {
      const catalog = parseCatalog(
        encodeJson({ version: 1, bundles: [createTestRow('good'), createTestRow('x', { [field]: value })] }),
      );
      expect(catalog.bundles[0].slug).toBe('good');
      expect(catalog.bundles.length + catalog.problems.length).toBe(2);
    }),
    { seed: 1 },
  );
});

test('any bytes that are not a catalog give a coded error', () => {
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), fc.jsonValue().map(encodeJson)), (bytes) => {
      expect(() => parseCatalog(bytes)).toThrow(DeskshopError);
    }),
    { seed: 1 },
  );
});

test('a revocation covers one version, or all', () => {
  const revoked = [
    { slug: 'a', version: '1.0.0', reason: 'Leaks' },
    { slug: 'b', version: '*', reason: 'Gone' },
  ];
  const reason = (slug, version) => findRevocation({ revoked }, { slug, version })?.reason;
  expect([reason('a', '1.0.0'), reason('a', '1.0.1'), reason('b', '9'), reason('c', '1.0.0')]).toEqual([
    'Leaks',
    undefined,
    'Gone',
    undefined,
  ]);
});

test.each([
  [{ sequence: 1 }, { sequence: 2 }, true],
  [{}, { sequence: 2 }, true],
  [{ sequence: 2 }, { sequence: 2 }, false],
  [{ sequence: 3, generated_at: '2020-01-01' }, { sequence: 2, generated_at: '2021-01-01' }, false],
  [{ generated_at: '2020-01-01' }, { generated_at: '2021-01-01' }, true],
])('%j is older than %j: %s', (next, last, older) => {
  expect(isOlder({ generated_at: '', ...next }, { generated_at: '', ...last })).toBe(older);
});

test('a big catalog is read in several tasks, with the same result', async () => {
  const bytes = encodeJson({
    version: 1,
    bundles: Array.from({ length: 1200 }, (_, n) => createTestRow(`row-${n}`)),
  });
  let interrupted = false;
  setTimeout(() => {
    interrupted = true;
  });
  expect(await parseCatalogAsync(bytes)).toEqual(parseCatalog(bytes));
  expect(interrupted).toBe(true);
});
