import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openBackup, writeBackup } from '../../../src/server/database/backup.ts';
import { FEATURES } from '../../../src/server/features.ts';
import { openDevice, readHistory, settle, startPair } from '../../sync/devices.ts';
import { createTempDir, startTestServer } from '../harness.ts';

/** Makes a backup, and returns the function that restores it under the running server. */
async function backUp(server) {
  const dir = createTempDir();
  await writeBackup(server.context.db, FEATURES, join(dir, 'backup'));
  return () =>
    openBackup(join(dir, 'backup'), FEATURES, dir, (restoreInto) => restoreInto(server.context.db));
}

test.each([
  ['the device that is ahead comes first', ['laptop', 'phone'], 0],
  ['the device that is behind comes first', ['phone', 'laptop'], 0],
  ['the server has been restarted many times since', ['phone', 'laptop'], 9],
])(
  'after a restore from an older backup, the latest of everything is back when %s',
  async (_, order, restarts) => {
    const { server, user, card, ...devices } = await startPair();
    const { laptop, phone } = devices;
    await laptop.write('note', card, 'text', 'one');
    await laptop.write('note', card, 'deleted', 'one');
    await settle(laptop, phone);
    const restore = await backUp(server);
    for (let n = 0; n < restarts; n++) {
      server.clock.advance(1000);
      await server.restart();
      await laptop.write('note', card, 'text', `restart ${n}`);
      await settle(laptop, phone);
    }
    await laptop.write('note', card, 'text', 'two');
    await laptop.write('note', card, 'short-lived', 'two');
    await settle(laptop, phone);
    await laptop.write('note', card, 'text', 'three');
    await laptop.write('note', card, 'deleted', undefined);
    await laptop.write('note', card, 'short-lived', undefined);
    await laptop.addWidget('clock');
    await laptop.sync();

    await restore();
    server.clock.advance(1000);
    if (restarts) await server.restart();
    await settle(...order.map((name) => devices[name]));
    const newcomer = await openDevice(server, 'newcomer');
    await newcomer.signIn(user);
    for (const device of [laptop, phone, newcomer]) {
      expect(await device.read('note', card)).toEqual({ text: 'three' });
      expect(device.installed.value.map(({ manifest }) => manifest.slug)).toEqual(['clock', 'note']);
      expect(device.listCardIds()).toHaveLength(2);
    }
    expect(await readHistory(server, user, '/conflicts')).toEqual([]);
  },
);

test('a restore is noticed even after the counter has passed the cursor again, and both sides survive', async () => {
  const { server, user, laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'text', 'Shopping');
  await settle(laptop, phone);
  const restore = await backUp(server);
  await laptop.write('note', card, 'text', 'Shopping\nmilk');
  await laptop.write('note', card, 'colour', 'red');
  await laptop.sync();
  await restore();
  for (const [key, value] of [
    ['colour', 'blue'],
    ['text', 'Shopping\neggs'],
    ['n', 1],
    ['n', 2],
  ]) {
    await phone.write('note', card, key, value);
    await phone.sync();
  }
  await settle(laptop, phone);
  for (const device of [laptop, phone])
    expect(await device.read('note', card)).toEqual({ text: 'Shopping\neggs\nmilk', colour: 'blue', n: 2 });
  expect(await readHistory(server, user, '/conflicts')).toMatchObject([{ texts: ['"red"'] }]);
});

test('after the database is lost, the devices fill a new account, and no card is doubled', async () => {
  const { laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'text', 'Shopping');
  await settle(laptop, phone);
  await phone.write('note', card, 'text', 'Shopping\nmilk');
  const server = await startTestServer();
  const user = await server.addUser('user');
  for (const device of [laptop, phone]) {
    device.server = server;
    await expect(device.sync()).rejects.toMatchObject({ code: 'unauthorized' });
    await device.signIn(user);
  }
  await settle(laptop, phone);
  for (const device of [laptop, phone]) {
    expect(device.listCardIds()).toEqual([card]);
    expect(await device.read('note', card)).toEqual({ text: 'Shopping\nmilk' });
  }
});

test('a device that was away for longer than deletions are remembered still gets them, and keeps its own edits', async () => {
  const { server, laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'deleted', 1);
  await settle(laptop, phone);
  await laptop.write('note', card, 'deleted', undefined);
  await phone.write('note', card, 'phone', 1);
  for (const n of [1, 2, 3, 4]) {
    await laptop.write('note', card, 'laptop', n);
    await laptop.sync();
    server.clock.advance(31 * 86_400_000);
  }
  expect(
    await server.context.db.selectFrom('records').selectAll().where('text_json', 'is', null).execute(),
  ).toEqual([]);
  await settle(phone, laptop);
  for (const device of [laptop, phone])
    expect(await device.read('note', card)).toEqual({ laptop: 4, phone: 1 });
});

test('a device gets a deletion that its own push makes the server forget', async () => {
  const { server, laptop, phone, card } = await startPair();
  await laptop.write('note', card, 'deleted', 1);
  await settle(laptop, phone);
  await laptop.write('note', card, 'deleted', undefined);
  await laptop.sync();
  server.clock.advance(91 * 86_400_000);
  await phone.write('note', card, 'phone', 1);
  await settle(phone, laptop);
  for (const device of [laptop, phone]) expect(await device.read('note', card)).toEqual({ phone: 1 });
});
