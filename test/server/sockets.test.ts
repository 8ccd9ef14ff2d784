import { expect, test, vi } from 'vitest';
import { greeter } from './greeter.ts';
import { startTestServer } from './harness.ts';

async function start(options = {}) {
  const server = await startTestServer({ extraFeatures: [greeter], ...options });
  const ann = await server.addUser('ann');
  const open = (token = ann.token) => server.openSocket(`/greet/${ann.id}`, { token });
  return { server, ann, open };
}

test('a socket opens only for a caller whom the route accepts', async () => {
  const { server, ann, open } = await start();
  const { messages } = await open();
  await vi.waitFor(() => expect(messages).toEqual([{ hello: 'ann' }]));
  await expect(open('')).rejects.toMatchObject({ status: 401 });
  await expect(open(server.ownerToken)).rejects.toMatchObject({ status: 404 });
  expect((await server.request('GET', `/greet/${ann.id}`, ann)).body.error).toContain('is a WebSocket');
  await expect(server.openSocket('/account', ann)).rejects.toMatchObject({ status: 400 });
});

test('a socket with the cookie must come from the page', async () => {
  const { server, ann } = await start();
  const { origin, port } = new URL(server.url);
  const cookie = `deskshop-session-${port}=${ann.token}`;
  const open = (headers) => server.openSocket(`/greet/${ann.id}`, { headers: { cookie, ...headers } });
  for (const headers of [
    {},
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { origin, host: 'other.test' },
  ]) {
    await expect(open(headers), JSON.stringify(headers)).rejects.toMatchObject({ status: 403 });
  }
  expect((await open({ origin })).socket.readyState).toBe(1);
});

test('revoking a device closes its socket, and deleting a user closes all of theirs', async () => {
  const { server, ann, open } = await start();
  const phone = await server.addDevice(ann.id);
  const [onLaptop, onPhone] = [await open(), await open(phone.token)];
  await server.request('DELETE', `/devices/${phone.tokenId}`, ann);
  expect(await onPhone.closed).toBe(4401);
  expect(onLaptop.socket.readyState).toBe(1);
  await server.request('DELETE', `/users/${ann.id}`, { token: server.ownerToken });
  expect(await onLaptop.closed).toBe(4401);
});

test('sockets and their messages are limited', async () => {
  const { open } = await start({ limits: { socketsPerAccount: 2 } });
  const [first] = [await open(), await open()];
  await expect(open()).rejects.toMatchObject({ status: 429 });
  first.socket.send('x'.repeat(1025));
  expect(await first.closed).toBe(1009);
  await vi.waitFor(open);
});

test('a server that stops says so to its sockets', async () => {
  const { server, open } = await start();
  const { closed } = await open();
  await server.stop();
  expect(await closed).toBe(1001);
  expect(server.context.signal.aborted).toBe(true);
});
