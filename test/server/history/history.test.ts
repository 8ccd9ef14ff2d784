import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connect, startWithClient } from '../sync/client.ts';

const CARD = 'data/note/card/';
const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];

async function start(options?) {
  const started = await startWithClient(options);
  const { server, client, call } = started;
  const list = async (query = 'slug=note&card=card') => (await call('GET', `/history?${query}`)).body.entries;
  const show = async ({ id }) => (await call('GET', `/history/${id}`)).body;
  return {
    ...started,
    list,
    show,
    restore: ({ id }) => call('POST', `/history/${id}/restore`),
    listTexts: async () =>
      Promise.all((await list()).map(async (entry) => JSON.parse((await show(entry)).differences[0].text))),
    writeAfter(delayMs, value, fields?) {
      server.clock.advance(delayMs);
      return client.write({ [`${CARD}text`]: value }, fields);
    },
  };
}

test("restoring puts back a card's data and settings together, leaves other cards alone, and can be undone", async () => {
  const { server, client, list, show, restore } = await start();
  const settings = 'data/note/settings%2Fv1%2Fcard/size';
  const before = { [`${CARD}a`]: 1, [`${CARD}b`]: 1, [settings]: 1 };
  await client.write(before);
  server.clock.advance(HOUR);
  await client.write({
    [`${CARD}a`]: 2,
    [`${CARD}b`]: undefined,
    [`${CARD}c`]: 2,
    [settings]: 2,
    'data/note/other/a': 2,
  });
  const after = await client.read('');
  const [entry] = await list();
  expect(entry).toMatchObject({ kind: 'state', slug: 'note', cardId: 'card', deviceName: 'Test device' });
  expect(
    (await show(entry)).differences.map(({ key, text, currentText }) => [key, text, currentText]),
  ).toEqual([
    ['a', '1', '2'],
    ['b', '1', null],
    ['c', null, '2'],
    ['size', '1', '2'],
  ]);
  await restore(entry);
  expect(await client.read('')).toEqual({ ...before, 'data/note/other/a': 2 });
  await restore((await list())[0]);
  expect(await client.read('')).toEqual(after);
});

test('typing leaves a state at each pause, and before it is wiped', async () => {
  const { writeAfter, listTexts } = await start();
  for (const text of ['B', 'Buy', 'Buy milk']) await writeAfter(SECOND, text);
  await writeAfter(10 * SECOND, 'Buy milk and');
  await writeAfter(SECOND, 'Buy milk and a dozen eggs');
  await writeAfter(SECOND, '');
  expect(await listTexts()).toEqual(['Buy milk and a dozen eggs', 'Buy milk']);
});

test("a widget's own writes leave one state an hour, and the user's last edit is kept before them", async () => {
  const { writeAfter, listTexts } = await start();
  await writeAfter(0, 'typed');
  for (let minute = 1; minute <= 130; minute++) await writeAfter(60 * SECOND, minute, { isAutomatic: true });
  expect(await listTexts()).toEqual([120, 60, 'typed']);
});

test('old states are thinned, but not the one before the largest loss, and go after 30 days', async () => {
  const { server, writeAfter, list, listTexts } = await start();
  const essay = 'An essay. '.repeat(50);
  await writeAfter(0, essay);
  for (let n = 0; n < 100; n++) await writeAfter(6 * SECOND, n);
  const texts = await listTexts();
  expect(texts.length).toBeLessThanOrEqual(22);
  expect([texts[0], texts[19], texts.at(-1)]).toEqual([98, 79, essay]);
  server.clock.advance(31 * DAY);
  expect(await list()).toEqual([]);
  await writeAfter(0, 'now');
  expect(await listTexts()).toEqual([99]);
  expect(await server.context.db.selectFrom('history_values').selectAll().execute()).toHaveLength(1);
});

test("a widget with large values loses its own history, and not another's", async () => {
  const { server, client, writeAfter, list, listTexts } = await start({ quotaBytes: 400_000 });
  await writeAfter(0, 'old');
  await writeAfter(HOUR, 'new');
  for (let n = 0; n < 20; n++) {
    server.clock.advance(HOUR);
    await client.write({ 'data/paint/card/image': String(n % 10).repeat(30_000) });
  }
  expect((await list('slug=paint')).length).toBeLessThanOrEqual(3);
  expect(await listTexts()).toEqual(['old']);
});

test('a conflict is announced, does not expire unseen, and can be dismissed or restored', async () => {
  const { server, client, call, writeAfter, list, restore } = await start();
  const listNew = async () => (await call('GET', '/conflicts')).body.entries;
  const losers = ['"first"', '"second"'].map((text) => ({ text, isRemote: false, notify: true }));
  await writeAfter(0, 'winner', { losers });
  await writeAfter(40 * DAY, 'later');
  const [first, second] = await listNew();
  await call('POST', `/history/${first.id}/dismiss`);
  expect(await listNew()).toEqual([second]);
  await restore(second);
  expect(await listNew()).toEqual([]);
  expect(['first', 'second']).toContain((await client.read(CARD)).text);
  expect((await list()).filter(({ kind }) => kind === 'conflict')).toHaveLength(2);
  const other = await server.addUser('other');
  expect((await server.request('GET', `/history/${first.id}`, other)).status).toBe(404);
});

test('every listed state restores to exactly what the card held at that time', async () => {
  const { server } = await start();
  const write = fc.record({
    delayMs: fc.constantFrom(SECOND, 10 * SECOND, HOUR, 3 * DAY),
    isAutomatic: fc.boolean(),
    values: fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.option(fc.nat(3), { nil: undefined }), {
      minKeys: 1,
    }),
  });
  let runs = 0;
  async function run(writes) {
    const user = await server.addUser(`user${runs++}`);
    const client = connect(server, user);
    const states = new Map();
    for (const { delayMs, isAutomatic, values } of writes) {
      server.clock.advance(delayMs);
      await client.write(
        Object.fromEntries(Object.entries(values).map(([key, value]) => [CARD + key, value])),
        { isAutomatic },
      );
      states.set(new Date(server.clock.time).toISOString(), await client.read(CARD));
    }
    const current = await client.read(CARD);
    const { entries } = (await server.request('GET', '/history', user)).body;
    expect(entries.length).toBeGreaterThan(0);
    for (const { id, savedAt } of entries) {
      const { differences } = (await server.request('GET', `/history/${id}`, user)).body;
      const changes = differences.map(({ key, text }) => [key, JSON.parse(text) ?? undefined]);
      expect({ ...current, ...Object.fromEntries(changes) }).toEqual(states.get(savedAt));
    }
  }
  await fc.assert(fc.asyncProperty(fc.array(write, { minLength: 50, maxLength: 50 }), run), {
    seed: 5,
    numRuns: 3,
  });
});
