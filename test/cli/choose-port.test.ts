import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { choosePort } from '../../src/cli/choose-port.ts';

const HOST = '127.0.0.1';

async function occupy(page, port = 0) {
  const server = createServer((_request, response) => response.end(page));
  await once(server.listen(port, HOST), 'listening');
  const release = () => new Promise((resolve) => server.close(resolve));
  onTestFinished(release);
  return { port: server.address().port, release };
}

/** Occupies a port whose successor is free, so that the search meets no server but the test's own. */
async function occupyBeforeFreePort(page) {
  for (;;) {
    const next = await occupy('');
    const busy = await occupy(page, next.port - 1).catch(() => undefined);
    await next.release();
    if (busy) return busy.port;
  }
}

test('a port that another program holds is passed over, with word of where the desktop is', async () => {
  const port = await occupyBeforeFreePort('<title>Vite</title>');
  expect(await choosePort(HOST, port, { mayMove: true })).toEqual({
    port: port + 1,
    warning: expect.stringContaining(`keeps your desktop under http://${HOST}:${port}/`),
  });
  await expect(choosePort(HOST, port, { mayMove: false })).rejects.toThrow(
    `Port ${port} is in use by another program`,
  );
});

test('a Deskshop that is running already is pointed to, unless a second one is wanted', async () => {
  const port = await occupyBeforeFreePort('<meta name="deskshop-release" content="1">');
  await expect(choosePort(HOST, port, { mayMove: true })).rejects.toThrow(
    `already running at http://${HOST}:${port}/`,
  );
  expect(await choosePort(HOST, port, { mayMove: true, allowsSecond: true })).toEqual({
    port: port + 1,
    warning: expect.stringContaining(`${HOST}:${port}/`),
  });
});
