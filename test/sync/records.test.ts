import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { spacePrefix } from '../../src/protocol/data-keys.ts';
import { fillOutbox, listOutbox } from '../../src/sync/push.ts';
import { syncAll } from '../../src/sync/rounds.ts';
import { breakWrites } from '../store/browser.ts';
import { loseReply, offline, openDevice, readHistory, settle, startPair } from './devices.ts';

test('pages, cards, preferences, settings, wires, files and data follow, but secrets and device records do not', async () => {
  const { laptop, phone, card } = await startPair();
  const page = laptop.layout.pages.add('Work');
  laptop.layout.update(card, { pageId: page.id });
  laptop.prefs.set('theme', 'dark');
  laptop.prefs.set('doNotDisturb', true);
  const spaces = [card, `settings/v1/${card}`, 'wires/v1', 'files/v1'];
  for (const space of [...spaces, `secrets/v1/${card}`]) await laptop.write('note', space, 'k', space);
  const bodies = [];
  laptop.network = (send, { body }) => bodies.push(body) && send();
  await settle(laptop, phone);

  expect(phone.layout.pages.list.value.map(({ name }) => name)).toEqual(['Home', 'Work']);
  expect(phone.layout.cards.value).toEqual(laptop.layout.cards.value);
  expect([phone.prefs.get('theme'), phone.prefs.get('doNotDisturb')]).toEqual(['dark', undefined]);
  for (const space of spaces) expect(await phone.read('note', space)).toEqual({ k: space });
  expect(bodies.join()).not.toMatch(/secrets|doNotDisturb/);
  expect(await listOutbox(phone.context)).toEqual([]);
});

test('any key and text arrives unchanged, and a deletion follows too', async () => {
  const { laptop, phone, card } = await startPair();
  const keys = ['', 'a/b%2F?', 'nul\0', 'half\ud800', 'half\ud801', 'long'.repeat(5000)];
  const space = await laptop.data.open('note', card);
  for (const key of keys) space.write(key, `raw ${key}`);
  await settle(laptop, phone);
  const arrived = await phone.data.open('note', card);
  expect(new Map(arrived.values)).toEqual(new Map(space.values));
  const listener = vi.fn();
  space.onChange(listener);
  arrived.write('nul\0', undefined);
  await settle(phone, laptop);
  expect(listener.mock.calls).toEqual([['nul\0', undefined, { previousText: 'raw nul\0', isEdit: true }]]);
});

test('more records than fit in a push or a page all arrive', async () => {
  const { laptop, phone, card } = await startPair({ limits: { batchLength: 50_000 } });
  await laptop.database.write(
    Array.from({ length: 1200 }, (_, n) => [
      `${spacePrefix('note', card)}${n}`,
      { v: 1, at: 1, text: `${n}` },
    ]),
  );
  await laptop.sync();
  phone.requests.length = 0;
  await phone.sync();
  expect(Object.keys(await phone.read('note', card))).toHaveLength(1200);
  expect(phone.requests.length).toBeGreaterThan(1);
});

test('with nothing new on either side, nothing is requested', async () => {
  const { laptop, phone } = await startPair();
  await settle(laptop, phone);
  laptop.network = offline;
  await expect(
    syncAll(laptop.context, (await laptop.database.get('sync')).revision),
  ).resolves.toBeUndefined();
});

test('of two changes to one word, the later to arrive wins on both, and the other is a conflict', async () => {
  const { server, user, laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'text', 'Meet at 10');
  await settle(laptop, phone);
  await laptop.write('note', card, 'text', 'Meet at 11');
  await phone.write('note', card, 'text', 'Meet at 12');
  await settle(laptop, phone);
  for (const device of [laptop, phone])
    expect(await device.read('note', card)).toEqual({ text: 'Meet at 12' });
  expect(await readHistory(server, user, '/conflicts')).toMatchObject([
    { cardId: card, deviceName: 'laptop', isNew: true, texts: ['"Meet at 11"'] },
  ]);
});

test("a widget's automatic writes give way to the user's, and tell nobody", async () => {
  const { server, user, laptop, phone, card } = await startPair();
  const tick = async (device, value) => {
    await device.write('note', card, 'n', value);
    device.markers.mark(spacePrefix('note', card), false);
  };
  for (let n = 0; n < 20; n++) {
    await tick(laptop, n);
    await tick(phone, -n);
    await settle(laptop, phone);
    server.clock.advance(1000);
  }
  expect((await readHistory(server, user)).length).toBeLessThanOrEqual(3);
  await laptop.write('note', card, 'n', 100);
  laptop.markers.mark(spacePrefix('note', card), true);
  await tick(phone, -100);
  await settle(laptop, phone);
  expect(await phone.read('note', card)).toEqual({ n: 100 });
  expect(await readHistory(server, user, '/conflicts')).toEqual([]);
});

test('a push whose reply was lost is not merged with itself', async () => {
  const { laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'list', ['a']);
  laptop.network = loseReply;
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'server_unreachable' });
  await phone.sync();
  await phone.write('note', card, 'list', ['a', 'b']);
  await phone.sync();
  await laptop.write('note', card, 'list', []);
  laptop.network = undefined;
  await settle(laptop, phone);
  expect(await phone.read('note', card)).toEqual({ list: ['b'] });
});

test('what is typed while a request is under way is merged with its reply', async () => {
  const { laptop, phone, card } = await startPair();
  await phone.write('note', card, 'list', ['phone']);
  await phone.sync();
  laptop.network = async (send) => {
    laptop.network = undefined;
    const response = await send();
    await laptop.write('note', card, 'list', ['laptop']);
    return response;
  };
  await settle(laptop, phone);
  expect(await phone.read('note', card)).toEqual({ list: ['phone', 'laptop'] });
});

test('two tabs that sync at once, with no lock, apply each change once', async () => {
  const { server, laptop, phone, card } = await startPair();
  const tab = Object.assign(await openDevice(server, 'laptop', laptop.namespace), { token: laptop.token });
  const shown = await tab.data.open('note', card);
  await phone.write('note', card, 'list', ['phone']);
  await phone.sync();
  await laptop.write('note', card, 'list', ['laptop']);
  await Promise.all([laptop.sync(), tab.sync()]);
  await phone.sync();
  expect(await phone.read('note', card)).toEqual({ list: ['phone', 'laptop'] });
  await vi.waitFor(() => expect(shown.values.get('list')).toBe('["phone","laptop"]'));
});

test('a full account keeps the change on the device, takes the rest, and takes it once there is room', async () => {
  const { laptop, phone, card } = await startPair({ quotaBytes: 100_000 });
  await laptop.write('note', card, 'first', 'x'.repeat(60_000));
  await laptop.sync();
  await laptop.write('note', card, 'second', 'y'.repeat(60_000));
  await laptop.write('note', card, 'small', 1);
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'quota_exceeded' });
  await phone.sync();
  expect(Object.keys(await phone.read('note', card))).toEqual(['first', 'small']);
  await laptop.write('note', card, 'first', undefined);
  await settle(laptop, phone);
  expect(Object.keys(await phone.read('note', card))).toEqual(['small', 'second']);
});

test('a browser whose disk is full gets the same changes again later', async () => {
  const { laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'text', 'hello');
  await laptop.sync();
  const repair = breakWrites();
  await expect(phone.sync()).rejects.toMatchObject({ code: 'quota_exceeded' });
  repair();
  await phone.sync();
  expect(await phone.read('note', card)).toEqual({ text: 'hello' });
});

test('a damaged record is restored from the server, and not deleted everywhere', async () => {
  const { laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'text', 'hello');
  await settle(laptop, phone);
  await phone.database.write([[`${spacePrefix('note', card)}text`, { v: 1, text: 5 }]]);
  expect(await phone.read('note', card)).toEqual({});
  await settle(phone, laptop);
  for (const device of [laptop, phone]) expect(await device.read('note', card)).toEqual({ text: 'hello' });
});

test('what a tab of the first release writes has no outbox row, and is found', async () => {
  const { laptop, phone, card } = await startPair();
  const key = `${spacePrefix('note', card)}text`;
  await laptop.database.write([
    [key, { v: 1, at: 1, text: '"old tab"' }],
    [`outbox/${key}`, undefined],
  ]);
  await fillOutbox(laptop.context);
  await settle(laptop, phone);
  expect(await phone.read('note', card)).toEqual({ text: 'old tab' });
});

test('a newer or invalid record waits untouched, while the rest syncs', async () => {
  const { server, user, laptop, phone, card } = await startPair();
  const send = (changes) =>
    server.request('POST', `/streams/${user.id}/sync`, {
      token: user.token,
      body: {
        cursor: null,
        push: { id: `push${changes.length}`, changes: changes.map((each) => ({ baseRevision: 0, ...each })) },
      },
    });
  await send([
    { key: 'pref/theme', version: 99, text: '{"mode":"dark"}' },
    { key: 'card/broken', version: 2, text: '{"widgetId":5}' },
    { key: `data/note/secrets%2Fv1%2F${encodeURIComponent(card)}/token`, version: 1, text: '"planted"' },
  ]);
  laptop.prefs.set('theme', 'light');
  await laptop.write('note', card, 'text', 'hello');
  for (const device of [laptop, phone])
    await expect(device.sync()).rejects.toMatchObject({ code: 'newer_format' });
  expect(await phone.read('note', card)).toEqual({ text: 'hello' });
  expect(await phone.read('note', `secrets/v1/${card}`)).toEqual({});
  expect(phone.listCardIds()).toEqual([card]);
  const { changes } = (await send([])).body;
  expect(changes.find(({ key }) => key === 'pref/theme').version).toBe(99);
});

test("while the server's disk is full, the change waits on the device", async () => {
  const { server, laptop, phone, card } = await startPair();
  const limitPages = (count) => sql.raw(`pragma max_page_count = ${count}`).execute(server.context.db);
  await limitPages(1);
  await laptop.write('note', card, 'text', 'x'.repeat(100_000));
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'storage_failed' });
  await limitPages(1_000_000);
  await settle(laptop, phone);
  expect((await phone.read('note', card)).text).toHaveLength(100_000);
});

test('a value that a proxy refuses holds up nothing else', async () => {
  const { laptop, phone, card } = await startPair();
  laptop.network = async (send, { body }) =>
    body.length > 100_000 ? new Response('', { status: 413 }) : send();
  for (const key of ['a', 'b', 'c'])
    await laptop.write('note', card, key, key === 'b' ? 'x'.repeat(200_000) : 1);
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'too_large' });
  await phone.sync();
  expect(await phone.read('note', card)).toEqual({ a: 1, c: 1 });
  await laptop.write('note', card, 'b', 1);
  await settle(laptop, phone);
  expect(await phone.read('note', card)).toEqual({ a: 1, b: 1, c: 1 });
});

test.each([
  ['text/html', '<h1>Sign in</h1>'],
  ['application/json', 'null'],
  ['application/json', '{"changes":[],"revision":9}'],
])('a reply of %s %s with status 200 counts as offline, and loses nothing', async (type, body) => {
  const { laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'a', 1);
  laptop.network = async () => new Response(body, { headers: { 'Content-Type': type } });
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'server_unreachable' });
  laptop.network = undefined;
  await settle(laptop, phone);
  expect(await phone.read('note', card)).toEqual({ a: 1 });
});

test('a push whose reply was lost is recognised after signing in again', async () => {
  const { user, laptop, card } = await startPair();
  await laptop.write('note', card, 'list', [{ id: 1, text: 'Buy' }]);
  laptop.network = loseReply;
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'server_unreachable' });
  laptop.network = undefined;
  await laptop.write('note', card, 'list', [{ id: 1, text: 'Buy eggs' }]);
  await laptop.signIn(user);
  expect(await laptop.read('note', card)).toEqual({ list: [{ id: 1, text: 'Buy eggs' }] });
});

test.each(['a restored backup', 'what was typed while signed out'])(
  "%s is the user's edit, though the widget also saved by itself",
  async (what) => {
    const { user, laptop, phone, card } = await startPair();
    await phone.write('note', card, 'text', 'wanted');
    const backup = await phone.backUp();
    await phone.write('note', card, 'text', 'old');
    await settle(phone, laptop);
    await laptop.write('note', card, 'text', undefined);
    await laptop.sync();
    phone.markers.mark(spacePrefix('note', card), false);
    if (what === 'a restored backup') await phone.restore(backup);
    else await phone.write('note', card, 'text', 'wanted').then(() => phone.signIn(user));
    await settle(phone, laptop);
    expect(await laptop.read('note', card)).toEqual({ text: 'wanted' });
  },
);
