import { expect, test } from 'vitest';
import { spacePrefix } from '../../src/protocol/data-keys.ts';
import { recordDefaults } from '../../src/sync/default-values.ts';
import { startTestServer } from '../server/harness.ts';
import { createBundleFile } from '../store/browser.ts';
import { openDevice, readHistory, settle } from './devices.ts';

async function start() {
  const server = await startTestServer();
  const user = await server.addUser('user');
  const [laptop, phone] = [await openDevice(server, 'laptop'), await openDevice(server, 'phone')];
  async function signInBoth() {
    await laptop.signIn(user);
    await phone.signIn(user);
    await settle(laptop, phone);
    expect(phone.layout.cards.value).toEqual(laptop.layout.cards.value);
  }
  const readNotes = (device) => Promise.all(device.listCardIds().map((id) => device.read('note', id)));
  return { server, user, laptop, phone, signInBoth, readNotes };
}

/** Adds a card with the id that the first release gave it. */
async function addOldCard(device, slug) {
  await device.install(await createBundleFile(slug));
  const record = { widgetId: `odd/${slug}`, number: 1, pageId: 'home', order: 0 };
  const write = [`card/odd/${slug}`, device.writer.nextTimestamp(), JSON.stringify(record)];
  device.journal.write(write);
  device.records.publish([write]);
  return `odd/${slug}`;
}

test("two different notes become two cards, and the account's stays first and in its place", async () => {
  const { laptop, phone, signInBoth, readNotes } = await start();
  const wide = { position: { x: 16, y: 16 }, size: { width: 200, height: 200 } };
  for (const [device, text] of [
    [laptop, 'laptop'],
    [phone, 'phone'],
  ]) {
    const card = await device.addWidget('note');
    device.layout.update(card, { wide });
    await device.write('note', card, 'text', text);
  }
  await signInBoth();
  expect(await readNotes(laptop)).toEqual([{ text: 'laptop' }, { text: 'phone' }]);
  expect(laptop.layout.cards.value).toMatchObject([{ number: 1 }, { number: 2 }]);
  expect(laptop.layout.cards.value.map((card) => card.wide)).toEqual([wide, { size: wide.size }]);
  expect(phone.context.whileStopped).toHaveBeenCalledWith('*', expect.any(Function));
});

test('cards of the first release, which have the same id, are kept apart with their settings, secrets and wires', async () => {
  const { laptop, phone, signInBoth, readNotes } = await start();
  await laptop.write('note', await addOldCard(laptop, 'note'), 'text', 'laptop');
  await phone.write('note', await addOldCard(phone, 'note'), 'text', 'phone');
  await phone.write('note', 'settings/v1/odd/note', 'size', 20);
  await phone.write('note', 'secrets/v1/odd/note', 'token', 'abc');
  const clock = await phone.addWidget('clock');
  await phone.write('clock', 'wires/v1', JSON.stringify([clock, 'time', 'odd/note', 'append']), {});
  await signInBoth();
  const moved = phone.layout.cards.value.find(({ publicId }) => publicId === 'odd/note#2').id;
  expect((await readNotes(laptop)).flatMap(({ text }) => text ?? [])).toEqual(['laptop', 'phone']);
  expect(await laptop.read('note', `settings/v1/${moved}`)).toEqual({ size: 20 });
  expect(await phone.read('note', `secrets/v1/${moved}`)).toEqual({ token: 'abc' });
  expect(Object.keys(await laptop.read('clock', 'wires/v1'))).toEqual([
    JSON.stringify([clock, 'time', moved, 'append']),
  ]);
});

test.each([
  ['no data', {}],
  ['an empty text', { text: '' }],
  ['the same data', { text: 'laptop' }],
  ['the defaults that its widget saved', { text: 'Welcome!' }],
])("a card with %s gives way to the account's", async (_, values) => {
  const { laptop, phone, signInBoth, readNotes } = await start();
  await laptop.write('note', await laptop.addWidget('note'), 'text', 'laptop');
  const card = await phone.addWidget('note');
  await recordDefaults(phone.database, card, [['text', '"Welcome!"']]);
  for (const [key, value] of Object.entries(values)) await phone.write('note', card, key, value);
  await signInBoth();
  expect(await readNotes(phone)).toEqual([{ text: 'laptop' }]);
});

test("a card of the account's that has no data takes this browser's", async () => {
  const { laptop, phone, signInBoth, readNotes } = await start();
  const card = await laptop.addWidget('note');
  for (const text of ['first', 'second'])
    await phone.write('note', await phone.addWidget('note'), 'text', text);
  await signInBoth();
  expect(await readNotes(laptop)).toEqual([{ text: 'first' }, { text: 'second' }]);
  expect(laptop.listCardIds()[0]).toBe(card);
});

test("pages of one name become one, and the account's preferences win", async () => {
  const { laptop, phone, signInBoth } = await start();
  const work = laptop.layout.pages.add('Work');
  laptop.prefs.set('theme', 'dark');
  phone.layout.pages.add('Trips');
  phone.layout.update(await phone.addWidget('clock'), { pageId: phone.layout.pages.add('Work').id });
  phone.prefs.set('theme', 'light');
  phone.prefs.set('searchEngine', 'https://search.test/?q=%s');
  await signInBoth();
  expect(laptop.layout.pages.list.value.map(({ name }) => name)).toEqual(['Home', 'Work', 'Trips']);
  expect(laptop.layout.cards.value).toMatchObject([{ widgetId: 'odd/clock', pageId: work.id }]);
  expect([phone.prefs.get('theme'), laptop.prefs.get('searchEngine')]).toEqual([
    'dark',
    'https://search.test/?q=%s',
  ]);
});

test("the account's bundle does not get the data of different code that had its slug", async () => {
  const { server, user, laptop, phone, signInBoth, readNotes } = await start();
  await laptop.addWidget('note');
  const card = await phone.addWidget('note', {}, { 'widget.js': '// other code' });
  await phone.write('note', card, 'text', 'private');
  await phone.write('note', 'files/v1', 'diary', 'private too');
  await signInBoth();
  expect(phone.find('note').hash).toBe(laptop.find('note').hash);
  expect(laptop.layout.cards.value.map(({ paused }) => paused)).toEqual([undefined, true]);
  expect(await readNotes(laptop)).toEqual([{}, { text: 'private' }]);
  expect(await laptop.read('note', 'files/v1')).toEqual({});
  expect(await readHistory(server, user, '/conflicts')).toMatchObject([{ texts: ['"private too"'] }]);
  expect(phone.toast.mock.calls.join()).toContain('paused');
});

test('signing in again sends what was changed while signed out, and adds no card', async () => {
  const { user, laptop, phone, signInBoth, readNotes } = await start();
  const card = await laptop.addWidget('note');
  await laptop.write('note', card, 'old', 1);
  await signInBoth();
  localStorage.removeItem(`${phone.name}/account`);
  await phone.write('note', card, 'old', undefined);
  await phone.write('note', card, 'new', 2);
  await phone.journal.flush();
  expect(await phone.database.list('outbox/')).toEqual([]);
  await phone.signIn(user);
  await laptop.sync();
  expect(await readNotes(laptop)).toEqual([{ new: 2 }]);
});

test("an app's real data wins over the defaults that it saved by itself in the account", async () => {
  const { user, laptop, phone } = await start();
  await laptop.signIn(user);
  await laptop.install(await createBundleFile('diary'));
  await laptop.sync();
  await laptop.write('diary', 'odd/diary', 'title', 'Untitled');
  laptop.markers.mark(spacePrefix('diary', 'odd/diary'), false);
  await laptop.sync();
  await phone.write('diary', 'odd/diary', 'title', 'Rome');
  await phone.signIn(user);
  await laptop.sync();
  expect(await laptop.read('diary', 'odd/diary')).toEqual({ title: 'Rome' });
});
