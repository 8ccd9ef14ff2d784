import { IDBDatabase, IDBObjectStore } from 'fake-indexeddb';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openDatabase } from '../../src/store/open-database.ts';
import './browser.ts';

async function openFilledDatabase() {
  const [database] = await openDatabase('deskshop', []);
  onTestFinished(database.close);
  await database.write(Object.entries({ 'a/1': 1, 'a/2': 2, b: 3, bad: 4 }));
  return database;
}

it('serves reads that are requested together from one transaction', async () => {
  const database = await openFilledDatabase();
  const transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
  const [b, list, none] = await Promise.all([database.get('b'), database.list('a/'), database.get('c')]);
  expect([b, Object.fromEntries(list), none]).toEqual([3, { 'a/1': 1, 'a/2': 2 }, undefined]);
  expect(transaction).toHaveBeenCalledOnce();
});

it('fails only the read of an unreadable record, and not the others in its batch', async () => {
  const database = await openFilledDatabase();
  const { get } = IDBObjectStore.prototype;
  vi.spyOn(IDBObjectStore.prototype, 'get').mockImplementation(function (key) {
    if (key === 'bad') throw new DOMException('Its file is gone', 'NotReadableError');
    return get.call(this, key);
  });
  expect(await Promise.allSettled([database.get('b'), database.get('bad')])).toMatchObject([
    { value: 3 },
    { reason: { code: 'storage_failed' } },
  ]);
});
