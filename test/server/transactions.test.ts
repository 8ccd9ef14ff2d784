import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { writeTransaction } from '../../src/server/database/database.ts';
import { openDatabase } from '../../src/server/database/open.ts';
import { prepareQuery } from '../../src/server/database/prepared.ts';
import { openSqlite } from '../../src/server/database/sqlite.ts';
import { createLocation, createTempDir } from './harness.ts';

const createNotes = (db) =>
  db.schema.createTable('notes').addColumn('id', 'integer').addColumn('text', 'text').execute();
const insert = prepareQuery((db, rows) => db.insertInto('notes').values(rows));
const selectFrom = prepareQuery((db, id) =>
  db.selectFrom('notes').selectAll().where('id', '>=', id).orderBy('id'),
);
const readIds = async (db) => (await selectFrom(db, 0)).map(({ id }) => id);

async function openNotes() {
  const db = await openDatabase(await createLocation(), [{ name: 'notes', migrations: [createNotes] }]);
  onTestFinished(() => db.destroy());
  return db;
}

/** Returns two connections to one SQLite file. */
async function openTwice() {
  const path = join(createTempDir(), 'notes.sqlite');
  const [db, other] = [await openSqlite(path), await openSqlite(path)];
  onTestFinished(() => Promise.all([db.destroy(), other.destroy()]));
  await sql`pragma journal_mode = wal`.execute(db);
  await createNotes(db);
  return [db, other];
}

test('a prepared query takes new values in each call, in any order of keys and for any number of rows', async () => {
  const db = await openNotes();
  await insert(db, [{ id: 1, text: null }]);
  await insert(db, [{ text: "it's $1 or ?", id: 2 }]);
  await insert(db, [
    { id: 3, text: 'c' },
    { id: 4, text: 'd' },
  ]);
  expect(await selectFrom(db, 4)).toEqual([{ id: 4, text: 'd' }]);
  expect((await selectFrom(db, 1)).map(({ text }) => text)).toEqual([null, "it's $1 or ?", 'c', 'd']);
});

test('a prepared query outside a transaction does not see what that has not committed', async () => {
  const db = await openNotes();
  let reading: Promise<number[]> | undefined;
  const writing = writeTransaction(db, async (trx) => {
    await insert(trx, [{ id: 1, text: '' }]);
    reading = readIds(db);
    expect(await readIds(trx)).toEqual([1]);
    throw new Error('Changed my mind');
  });
  await expect(writing).rejects.toThrow('Changed my mind');
  expect(await reading).toEqual([]);
});

test('on SQLite, transactions share a commit, fail alone, and resolve only once others can read them', async () => {
  const [db, other] = await openTwice();
  const seenDuring: number[] = [];
  const results = await Promise.allSettled(
    Array.from({ length: 300 }, async (_, id) => {
      await writeTransaction(db, async (trx) => {
        await insert(trx, [{ id, text: '' }]);
        seenDuring.push((await readIds(other)).length);
        if (id % 3 === 0) throw new Error(`No ${id}`);
      });
      return (await readIds(other)).includes(id);
    }),
  );
  expect(results.map((result) => result.value ?? result.reason.message)).toEqual(
    results.map((_, id) => id % 3 !== 0 || `No ${id}`),
  );
  expect(await readIds(other)).toEqual([...results.keys()].filter((id) => id % 3 !== 0));
  expect(new Set(seenDuring)).toEqual(new Set([0]));
});

test('on SQLite, no transaction is acknowledged that a full disk has rolled back with its group', async () => {
  const [db] = await openTwice();
  await sql`pragma max_page_count = 5`.execute(db);
  const write = (id, text) => writeTransaction(db, (trx) => insert(trx, [{ id, text }]));
  const results = await Promise.allSettled([write(1, 'a'), write(2, 'b'.repeat(100_000)), write(3, 'c')]);
  expect(results[1].reason.message).toContain('full');
  expect(await readIds(db)).toEqual(
    results.flatMap(({ status }, index) => (status === 'fulfilled' ? index + 1 : [])),
  );
  await write(4, 'd');
  expect(await readIds(db)).toContain(4);
});

test('on SQLite, a transaction that goes on after a full disk has rolled it back stores nothing', async () => {
  const [db] = await openTwice();
  await sql`pragma max_page_count = 5`.execute(db);
  const writing = writeTransaction(db, async (trx) => {
    await insert(trx, [{ id: 1, text: 'a'.repeat(100_000) }]).catch(() => {});
    await insert(trx, [{ id: 2, text: 'b' }]).catch(() => {});
    await trx.insertInto('notes').values({ id: 3, text: 'c' }).execute();
  });
  await expect(writing).rejects.toThrow('rolled the transaction back');
  expect(await readIds(db)).toEqual([]);
});

test('on SQLite, more transactions than fit in a group are all committed, in order', async () => {
  const [db] = await openTwice();
  const ids = [...Array(2500).keys()];
  await Promise.all(ids.map((id) => writeTransaction(db, (trx) => insert(trx, [{ id, text: '' }]))));
  expect(await db.selectFrom('notes').select('id').orderBy(sql`rowid`).execute()).toEqual(
    ids.map((id) => ({ id })),
  );
});
