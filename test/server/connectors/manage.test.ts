import { expect, test, vi } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { createInstances } from '../../../src/server/connectors/instances.ts';
import { requireConnector } from '../../../src/server/connectors/stored.ts';
import { dumpDatabase, startTestServer } from '../harness.ts';
import { describeFunction, RECORDS, SETTINGS, useStandIn, WAIT } from './stand-in.ts';

async function start(options = {}) {
  const server = await startTestServer(options);
  const send = (method, path, body?) => server.request(method, path, { token: server.ownerToken, body });
  const readCatalog = async () => (await send('GET', '/offers/registry.json')).body.bundles;
  return { server, send, readCatalog };
}

test('a connector is in the catalog, and its version rises only when it has changed', async () => {
  const standIn = useStandIn({ ping() {} });
  const { server, send, readCatalog } = await start();
  await standIn.add(server);
  expect(await readCatalog()).toMatchObject([
    { slug: 'connector-fake-one', type: 'app', version: '1.0.0', connectors: ['Fake_One'] },
  ]);
  await send('POST', '/connectors/Fake_One/refresh');
  expect(await readCatalog()).toMatchObject([{ version: '1.0.0' }]);

  standIn.description.functions.push(describeFunction('pong'));
  standIn.host.refresh();
  await vi.waitFor(async () => expect(await readCatalog()).toMatchObject([{ version: '1.0.1' }]), WAIT);
  expect((await send('DELETE', '/offers/connector-fake-one')).body.error).toContain('Remove that connector');

  await send('DELETE', '/connectors/Fake_One');
  expect(await readCatalog()).toEqual([]);
  standIn.description.functions.pop();
  await standIn.add(server);
  expect(await readCatalog()).toMatchObject([{ version: '1.0.2' }]);
});

test('no secret is in the database or in a reply, and only an administrator is told the address', async () => {
  const standIn = useStandIn(RECORDS);
  const { server, send } = await start();
  const fake = await standIn.add(server);
  await fake.call('setSecret', { value: 'secret-of-a-user' });
  const ann = await server.addUser('ann');
  const shown = [await send('GET', '/connectors'), await send('GET', '/connectors/Fake_One/records')];
  const all = [...(await dumpDatabase(server.context.db)), ...shown.map(({ text }) => text)].join();
  expect(all).not.toMatch(/shared-secret|secret-of-a-user|key=1/);
  expect((await fake.read()).location).toBe('https://example.org/hook');
  expect(await fake.read(ann.token)).not.toHaveProperty('location');
  expect((await fake.call('getSecret', {}, ann)).data).toBe(null);
});

test('what cannot be added is refused with the cause, and leaves nothing', async () => {
  const standIn = useStandIn({ ping() {} });
  const { server, send, readCatalog } = await start();
  async function expectRefusal(settings, status, message) {
    const reply = await send('POST', '/connectors', settings);
    expect([reply.status, reply.body.error]).toEqual([status, expect.stringContaining(message)]);
  }
  await expectRefusal({ name: 'a', kind: 'mcp', command: 'node' }, 403, '--allow-programs');
  await expectRefusal({ name: 'a', kind: 'imperal', path: '/nowhere' }, 403, '--allow-programs');
  await expectRefusal({ ...SETTINGS, name: '../up' }, 400, 'letters, digits');
  await expectRefusal({ ...SETTINGS, url: 'file:///etc' }, 400, 'http or https');
  standIn.description.schedules = [{ name: 'never', cron: '0 0 30 2 *' }];
  await expectRefusal(SETTINGS, 400, 'gives no time');
  standIn.description.schedules = [];
  standIn.description.functions.push(describeFunction('ping'));
  await expectRefusal(SETTINGS, 400, 'two functions named "ping"');
  expect([(await send('GET', '/connectors')).body.connectors, await readCatalog()]).toEqual([[], []]);
  expect(standIn.host.signal.aborted).toBe(true);

  standIn.description.functions.pop();
  await standIn.add(server);
  await expectRefusal({ ...SETTINGS, name: 'fake-one' }, 409, '"Fake_One" already');
});

test('new settings replace the old only once they work, and users keep their secrets', async () => {
  let isDown = false;
  const describe = async () => {
    if (isDown) throw new DeskshopError('request_failed', 'It is down.');
    return standIn.description;
  };
  const standIn = useStandIn(RECORDS, { describe });
  const { server, send } = await start();
  const fake = await standIn.add(server);
  await fake.call('setSecret', { value: 'mine' });
  const first = standIn.host;
  const moved = { ...SETTINGS, url: 'https://example.org/moved' };
  isDown = true;
  expect((await send('PUT', '/connectors/Fake_One', moved)).body.error).toBe('It is down.');
  expect([first.signal.aborted, await fake.read()]).toMatchObject([
    false,
    { status: 'ok', location: 'https://example.org/hook' },
  ]);
  isDown = false;
  expect((await send('PUT', '/connectors/Fake_One', moved)).body.location).toBe(moved.url);
  expect([first.signal.aborted, (await fake.call('getSecret')).data]).toEqual([true, 'mine']);
});

test('removing a connector unsubscribes its users, deletes their secrets, and keeps their records unless told', async () => {
  const standIn = useStandIn(RECORDS);
  const { server, send } = await start();
  const fake = await standIn.add(server);
  await fake.call('put', { id: 'a', value: 'Keep me' });
  await fake.call('setSecret', { value: 'mine' });
  expect((await send('DELETE', '/connectors/Fake_One')).status).toBe(204);
  expect(standIn.heard.at(-1)).toEqual(['unsubscribe', 'owner']);
  expect((await fake.call('list')).code).toBe('not_found');

  await standIn.add(server);
  expect([(await fake.call('list')).data, (await fake.call('getSecret')).data]).toEqual([
    [['a', 'Keep me']],
    null,
  ]);
  await send('DELETE', '/connectors/Fake_One?erase=true');
  await standIn.add(server);
  expect((await fake.call('list')).data).toEqual([]);
});

test("another key makes a connector failing at once, but one user's lost secret does not", async () => {
  const { server, send } = await start();
  const fake = await useStandIn(RECORDS).add(server);
  await fake.call('setSecret', { value: 'mine' });
  server.context.config.secretKey = 'another key'.repeat(4);
  expect(await fake.read()).toMatchObject({
    status: 'failing',
    problem: expect.stringContaining('another key'),
  });
  await send('PUT', '/connectors/Fake_One', SETTINGS);
  expect((await fake.call('getSecret')).error.code).toBe('credential_unavailable');
  expect((await fake.read()).status).toBe('ok');
});

test('long descriptions are shortened for the bundle, and what still does not fit is refused', async () => {
  const standIn = useStandIn();
  const { server, send } = await start();
  const description = 'x'.repeat(5000);
  const refresh = async (parameters) => {
    standIn.description.functions = [describeFunction('one', { parameters })];
    return (await send('POST', '/connectors/Fake_One/refresh')).body.error;
  };
  standIn.description.functions = Array.from({ length: 300 }, (_, index) =>
    describeFunction(`f${index}`, { description }),
  );
  expect((await standIn.add(server)).info.functions[299].description).toBe(description);
  expect(await refresh({ properties: { a: { description: description.repeat(300) } } })).toContain(
    'take over 1 MiB',
  );
  expect(await refresh(JSON.parse('['.repeat(200) + ']'.repeat(200)))).toContain('nested too deeply');
});

test('a call that has read the row just before a removal leaves nothing running', async () => {
  const { server, send } = await start();
  await useStandIn().add(server);
  const row = await requireConnector(server.context.db, 'Fake_One');
  await send('DELETE', '/connectors/Fake_One');
  const { signal } = createInstances(server.context, () => {}).get(row);
  await vi.waitFor(() => expect(signal.aborted).toBe(true), WAIT);
});
