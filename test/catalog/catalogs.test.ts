import { afterEach, beforeEach, expect, test } from 'vitest';
import { createCatalogs } from '../../src/catalog/catalogs.ts';
import { generateKeys } from '../../src/catalog/signature.ts';
import { memoryDatabase } from './memory-database.ts';
import { rowOf, startPublisher } from './publisher.ts';

const keys = generateKeys();
const stranger = generateKeys();
let publisher: Awaited<ReturnType<typeof startPublisher>>;
let database: ReturnType<typeof memoryDatabase>;

beforeEach(async () => {
  publisher = await startPublisher();
  database = memoryDatabase();
});
afterEach(() => publisher.stop());

const edition = (sequence, more = {}) => ({ sequence, bundles: [rowOf(`row-${sequence}`)], ...more });
const summary = (catalogs) =>
  catalogs.list.value.map(({ cached: copy, error }) => ({
    row: copy?.catalog.bundles[0]?.slug,
    error: error?.code,
  }));

/** A new page load, on the same storage. */
async function visit(own = []) {
  const catalogs = createCatalogs(database, own);
  await catalogs.refresh();
  return catalogs;
}

test('an added catalog is followed across visits until it is removed', async () => {
  publisher.publish(edition(1), keys.secretKey);
  await (await visit()).add(publisher.folder, keys.publicKey);
  publisher.publish(edition(2), keys.secretKey);
  const catalogs = await visit();
  expect(summary(catalogs)).toEqual([{ row: 'row-2' }]);
  await catalogs.forget(publisher.url);
  expect([summary(catalogs), summary(await visit())]).toEqual([[], []]);
});

test.each([
  [
    'another key',
    edition(3, { public_key: stranger.publicKey }),
    stranger.secretKey,
    'catalog_signature_mismatch',
  ],
  ['no signature', edition(3), undefined, 'catalog_signature_missing'],
  ['an older edition', edition(1), keys.secretKey, 'catalog_outdated'],
  ['no catalog at all', { version: 'x' }, keys.secretKey, 'invalid_catalog'],
])('%s is refused, and the last good copy stays', async (_, catalog, secretKey, error) => {
  publisher.publish(edition(2), keys.secretKey);
  await (await visit()).add(publisher.url, keys.publicKey);
  publisher.publish(catalog, secretKey);
  const catalogs = await visit();
  expect(summary(catalogs)).toEqual([{ row: 'row-2', error }]);
  await expect(catalogs.add(publisher.url)).rejects.toMatchObject({ code: error });

  publisher.publish(edition(4), keys.secretKey);
  await catalogs.refresh();
  expect(summary(catalogs)).toEqual([{ row: 'row-4' }]);
});

test('a catalog that is refused is not added', async () => {
  publisher.publish(edition(1), stranger.secretKey);
  const catalogs = await visit();
  await expect(catalogs.add(publisher.url, keys.publicKey)).rejects.toThrow(/does not match/);
  await expect(catalogs.add(publisher.url, 'not a key')).rejects.toMatchObject({ code: 'invalid_key' });
  await expect(catalogs.add(`${publisher.folder}nothing/`)).rejects.toThrow(/404/);
  expect([summary(catalogs), database.records.size]).toEqual([[], 0]);
});

test('the key that a catalog states is pinned at first sight, until it is forgotten', async () => {
  const own = [{ url: publisher.url }];
  publisher.publish(edition(1, { public_key: keys.publicKey }), keys.secretKey);
  await visit(own);
  publisher.publish(edition(2));
  const catalogs = await visit(own);
  expect(summary(catalogs)).toEqual([{ row: 'row-1', error: 'catalog_signature_missing' }]);
  await catalogs.forget(publisher.url);
  await catalogs.refresh();
  expect(summary(catalogs)).toEqual([{ row: 'row-2' }]);
});

test("the page's key outranks a stored one, and a copy from before it is not shown", async () => {
  publisher.publish(edition(1, { public_key: stranger.publicKey }), stranger.secretKey);
  await visit([{ url: publisher.url }]);
  const catalogs = await visit([{ url: publisher.url, publicKey: keys.publicKey }]);
  expect(summary(catalogs)).toEqual([{ error: 'catalog_signature_mismatch' }]);
  await expect(catalogs.add(publisher.url, stranger.publicKey)).rejects.toThrow(/does not match/);
});

test('an unsigned catalog may go back, and an unreachable one keeps its rows and their age', async () => {
  const own = [{ url: publisher.url }];
  publisher.publish(edition(2));
  await visit(own);
  publisher.publish(edition(1));
  const [{ cached: copy }] = (await visit(own)).list.value;
  publisher.files.set('registry.json', (response) => response.destroy());
  const catalogs = await visit(own);
  expect(summary(catalogs)).toEqual([{ row: 'row-1', error: 'catalog_unreachable' }]);
  expect(catalogs.list.value[0].cached).toMatchObject({ fetchedAt: copy.fetchedAt, publicKey: undefined });
});

test('an edition that another tab has seen cannot be undone in this one', async () => {
  const own = [{ url: publisher.url, publicKey: keys.publicKey }];
  publisher.publish(edition(1), keys.secretKey);
  const tab = await visit(own);
  publisher.publish(edition(3), keys.secretKey);
  await visit(own);
  publisher.publish(edition(2), keys.secretKey);
  await tab.refresh();
  expect(summary(tab)).toEqual([{ row: 'row-3', error: 'catalog_outdated' }]);
});

test('a stored copy opens; a damaged one keeps its key; a newer one is left alone', async () => {
  const key = `catalog/${publisher.url}`;
  const record = {
    version: 1,
    added: true,
    fetchedAt: 5,
    text: JSON.stringify({ version: 1, ...edition(7) }),
  };
  database.records.set(key, record);
  expect(summary(await visit())).toEqual([{ row: 'row-7', error: 'catalog_unreachable' }]);

  publisher.publish(edition(1));
  database.records.set(key, { ...record, text: '{', publicKey: keys.publicKey });
  expect(summary(await visit())).toEqual([{ error: 'catalog_signature_missing' }]);

  database.records.set(key, { version: 2 });
  expect(summary(await visit([{ url: publisher.url }]))).toEqual([{ row: 'row-1' }]);
  expect(database.records.get(key)).toEqual({ version: 2 });
});

test('catalogs work where storage does not', async () => {
  database.list = database.update = () => Promise.reject(new Error('No storage'));
  publisher.publish(edition(1));
  expect(summary(await visit([{ url: publisher.url }]))).toEqual([{ row: 'row-1' }]);
});

test('a catalog that is removed while a refresh reads storage stays removed', async () => {
  publisher.publish(edition(1));
  const catalogs = await visit();
  await catalogs.add(publisher.url);
  const { list } = database;
  database.list = async (prefix) => {
    database.list = list;
    const stale = await list(prefix);
    await catalogs.forget(publisher.url);
    return stale;
  };
  await catalogs.refresh();
  expect([summary(catalogs), database.records.size]).toEqual([[], 0]);
});

test('a wrong address is refused with the URL that was tried', async () => {
  await expect((await visit()).add(`${publisher.folder}wrong`)).rejects.toThrow(
    `${publisher.folder}wrong/registry.json`,
  );
});

test('tasks on one catalog run in the order given, also after one of them fails', async () => {
  publisher.publish(edition(1), keys.secretKey);
  const catalogs = await visit();
  const outcomes = await Promise.allSettled([
    catalogs.add(publisher.url, stranger.publicKey),
    catalogs.add(publisher.url, keys.publicKey),
    catalogs.forget(publisher.url),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
  expect([summary(catalogs), database.records.size]).toEqual([[], 0]);
});
