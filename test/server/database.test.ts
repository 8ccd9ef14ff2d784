import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createLocalBroker } from '../../src/server/broker/broker.ts';
import { openBackup, writeBackup } from '../../src/server/database/backup.ts';
import { blobType, forUpdate, writeTransaction } from '../../src/server/database/database.ts';
import { getSqlitePath, openDatabase } from '../../src/server/database/open.ts';
import { openSqlite } from '../../src/server/database/sqlite.ts';
import { FEATURES } from '../../src/server/features.ts';
import { createLocation, createTempDir, dumpDatabase, startTestServer } from './harness.ts';

const createThings = (db) =>
  db.schema
    .createTable('a_things')
    .addColumn('user_id', 'text', (column) => column.references('users.id').onDelete('cascade'))
    .addColumn('size', 'bigint')
    .addColumn('bytes', blobType(db))
    .execute();
const addNote = (db) => db.schema.alterTable('a_things').addColumn('note', 'text').execute();
const things = (...migrations) => ({ name: 'things', migrations, addRoutes() {} });

async function open(location, ...migrations) {
  const db = await openDatabase(location, [...FEATURES, things(...migrations)]);
  onTestFinished(() => db.destroy());
  return db;
}

function silenceLog() {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  return log;
}

test('large numbers and bytes come back as they went in', async () => {
  const db = await open(await createLocation(), createThings);
  const values = [new Uint8Array(), new Uint8Array([9, 0, 255, 9]).subarray(1, 3)];
  for (const [index, bytes] of values.entries())
    await db
      .insertInto('a_things')
      .values({ size: 2 ** 50 + index, bytes })
      .execute();
  const rows = await db.selectFrom('a_things').selectAll().orderBy('size').execute();
  expect(rows.map(({ size, bytes }) => [size, [...bytes]])).toEqual([
    [2 ** 50, []],
    [2 ** 50 + 1, [0, 255]],
  ]);
  expect(await db.selectFrom('a_things').select(sql`sum(size)`.as('sum')).execute()).toEqual([
    { sum: 2 ** 51 + 1 },
  ]);
});

test('write transactions that lock a row lose no update, and one that throws leaves nothing', async () => {
  const db = await open(await createLocation(), createThings);
  await db.insertInto('a_things').values({ size: 0 }).execute();
  const increment = (fails) =>
    writeTransaction(db, async (trx) => {
      const { size } = await forUpdate(trx, trx.selectFrom('a_things').select('size')).executeTakeFirst();
      await trx
        .updateTable('a_things')
        .set({ size: size + 1 })
        .execute();
      if (fails) throw new Error('Failed');
    });
  await Promise.allSettled(Array.from({ length: 10 }, (_, index) => increment(index % 2)));
  expect(await db.selectFrom('a_things').select('size').execute()).toEqual([{ size: 5 }]);
});

describe('migrations', () => {
  test('run once each, and not at all if one fails', async () => {
    const location = await createLocation();
    await expect(open(location, createThings, () => Promise.reject(new Error('Failed')))).rejects.toThrow(
      'Failed',
    );
    await (await open(location, createThings)).insertInto('a_things').values({ size: 1 }).execute();
    const db = await open(location, createThings, addNote);
    expect(await db.selectFrom('a_things').select(['size', 'note']).execute()).toEqual([
      { size: 1, note: null },
    ]);
  });

  test('a database from a newer version is refused, with its rows unchanged', async () => {
    const location = await createLocation();
    const newer = await open(location, createThings, addNote);
    const before = await dumpDatabase(newer);
    for (const features of [FEATURES, [...FEATURES, things(createThings)]]) {
      await expect(openDatabase(location, features)).rejects.toMatchObject({ code: 'newer_format' });
    }
    expect(await dumpDatabase(newer)).toEqual(before);
  });
});

describe('a SQLite file', () => {
  const readFolder = (dir) =>
    readdirSync(dir)
      .filter((name) => !name.endsWith('-shm'))
      .map((name) => [name, readFileSync(join(dir, name), 'base64')]);

  test('is durable, checks its keys, and is whole once the server has stopped', async () => {
    const server = await startTestServer({ dataDir: createTempDir() });
    const { rows } =
      await sql`select * from pragma_journal_mode, pragma_synchronous, pragma_foreign_keys`.execute(
        server.context.db,
      );
    expect(rows).toEqual([{ journal_mode: 'wal', synchronous: 2, foreign_keys: 1 }]);
    await server.stop();
    const dataDir = createTempDir();
    copyFileSync(getSqlitePath(server.location.dataDir), getSqlitePath(dataDir));
    expect((await startTestServer({ dataDir })).ownerId).toBe(server.ownerId);
  });

  test.each(['delete', 'wal', 'wal, after a crash'])(
    'from a newer version keeps every byte (%s)',
    async (mode) => {
      const [origin, dataDir] = [createTempDir(), createTempDir()];
      const db = await openSqlite(getSqlitePath(origin));
      await sql`pragma journal_mode = ${sql.raw(mode.split(',')[0])}`.execute(db);
      await sql`create table migrations as select 'accounts' as feature, 99 as version`.execute(db);
      const hasCrashed = mode.includes('crash');
      if (!hasCrashed) await db.destroy();
      for (const name of hasCrashed ? readdirSync(origin) : ['deskshop.sqlite'])
        copyFileSync(join(origin, name), join(dataDir, name));
      await db.destroy();
      const before = readFolder(dataDir);
      await expect(startTestServer({ dataDir })).rejects.toThrow(/newer version.*Update Deskshop/);
      expect(readFolder(dataDir)).toEqual(before);
    },
  );

  test('that is damaged is left alone, with the way out', async () => {
    const dataDir = createTempDir();
    writeFileSync(getSqlitePath(dataDir), 'not a database'.repeat(100));
    await expect(startTestServer({ dataDir })).rejects.toThrow('deskshop admin restore');
    expect(readFileSync(getSqlitePath(dataDir), 'utf8')).toBe('not a database'.repeat(100));
  });

  test('that cannot grow gives 507, can still be read, and takes writes again once there is room', async () => {
    silenceLog();
    const server = await startTestServer({ dataDir: createTempDir() });
    const token = server.ownerToken;
    const write = () => server.request('POST', '/tokens', { token, body: { name: 'n'.repeat(100) } });
    await sql`pragma max_page_count = 1`.execute(server.context.db);
    let saved = 0;
    let reply = await write();
    for (; reply.status === 201; reply = await write()) saved++;
    expect(reply).toMatchObject({
      status: 507,
      body: { code: 'storage_failed', error: expect.stringContaining('disk is full') },
    });
    expect((await server.request('GET', '/tokens', { token })).body.tokens).toHaveLength(saved + 1);
    await sql`pragma max_page_count = 100000`.execute(server.context.db);
    expect((await write()).status).toBe(201);
  });
});

describe('a backup', () => {
  const restore = (file, features, db) =>
    openBackup(file, features, createTempDir(), (restoreInto) => restoreInto(db));

  test("holds every feature's tables, and replaces all that another database has", async () => {
    const extraFeatures = [things(createThings)];
    const [source, target] = [
      await startTestServer({ extraFeatures }),
      await startTestServer({ extraFeatures }),
    ];
    const ann = await source.addUser('ann');
    const rows = Array.from({ length: 450 }, (_, size) => ({
      user_id: ann.id,
      size,
      // Small rows are copied in batches, and large ones singly.
      bytes: new Uint8Array(size % 100 === 1 ? 30_000 : size).fill(size),
    }));
    await source.context.db.insertInto('a_things').values(rows).execute();
    const file = join(createTempDir(), 'backup');
    await writeBackup(source.context.db, [...FEATURES, ...extraFeatures], file);
    await restore(file, [...FEATURES, ...extraFeatures], target.context.db);
    expect(await dumpDatabase(target.context.db)).toEqual(await dumpDatabase(source.context.db));
    expect((await target.request('GET', '/account', ann)).status).toBe(200);
    await target.restart();
    expect((await target.request('GET', '/account', { token: target.ownerToken })).body.user.id).toBe(
      source.ownerId,
    );
  });

  test('keeps its version: an older one is brought up to date, and a newer one is refused', async () => {
    const [oldFeatures, newFeatures] = [
      [...FEATURES, things(createThings)],
      [...FEATURES, things(createThings, addNote)],
    ];
    const [older, newer] = [
      await open(await createLocation(), createThings),
      await open(await createLocation(), createThings, addNote),
    ];
    await older.insertInto('a_things').values({ size: 1 }).execute();
    const dir = createTempDir();
    await writeBackup(older, newFeatures, join(dir, 'old'));
    await restore(join(dir, 'old'), oldFeatures, older);
    await restore(join(dir, 'old'), newFeatures, newer);
    expect(await newer.selectFrom('a_things').select(['size', 'note']).execute()).toEqual([
      { size: 1, note: null },
    ]);
    await writeBackup(newer, newFeatures, join(dir, 'new'));
    await expect(restore(join(dir, 'new'), oldFeatures, older)).rejects.toMatchObject({
      code: 'newer_format',
    });
  });

  test('that is empty, cut short or some other file changes nothing', async () => {
    const { db } = (await startTestServer()).context;
    const file = join(createTempDir(), 'backup');
    await writeBackup(db, FEATURES, file);
    const before = await dumpDatabase(db);
    for (const content of [readFileSync(file).subarray(0, 20_000), '', 'some text'.repeat(100)]) {
      writeFileSync(file, content);
      await expect(restore(file, FEATURES, db)).rejects.toMatchObject({ code: 'invalid_backup' });
    }
    expect(await dumpDatabase(db)).toEqual(before);
  });
});

test('a bug gives 500, and its details go only to the log', async () => {
  const log = silenceLog();
  const addRoutes = (api) =>
    api.route({ method: 'get', path: '/bug', summary: 'Fail', access: 'public' }, () =>
      Promise.reject(new Error('private')),
    );
  const server = await startTestServer({ extraFeatures: [{ name: 'bug', addRoutes }] });
  const { status, text } = await server.request('GET', '/bug');
  expect([status, text.includes('private')]).toEqual([500, false]);
  expect(String(log.mock.calls)).toContain('private');
});

test("a broker's listener that throws harms no other, and one that has left hears nothing", () => {
  silenceLog();
  const broker = createLocalBroker();
  const heard = [];
  broker.subscribe('a', () => JSON.parse(''));
  const leave = broker.subscribe('a', (message) => heard.push(message));
  broker.publish('a', 1);
  broker.publish('b', 2);
  leave();
  leave();
  broker.publish('a', 3);
  expect(heard).toEqual([1]);
});
