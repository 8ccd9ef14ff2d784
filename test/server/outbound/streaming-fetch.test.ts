import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, createServer as createTcpServer } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createStreamingFetch } from '../../../src/server/outbound/streaming-fetch.ts';

// undici keeps one timer for the whole process, so this file cannot share a worker.
test('a model may take over five minutes to begin its reply', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const server = createServer().listen(0, '127.0.0.1');
  const shutdown = new AbortController();
  onTestFinished(() => {
    vi.useRealTimers();
    shutdown.abort();
    server.close();
  });
  await once(server, 'listening');
  const fetch = createStreamingFetch(async () => {}, shutdown.signal);
  const text = fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`).then(
    (reply) => reply.text(),
    String,
  );
  const [, response] = await once(server, 'request');
  await vi.advanceTimersByTimeAsync(400_000);
  response.end('late');
  expect(await text).toBe('late');
});

test('a request can be stopped while it waits for its connection', async () => {
  const server = createTcpServer().listen(0, '127.0.0.1');
  const [shutdown, stop] = [new AbortController(), new AbortController()];
  onTestFinished(() => {
    shutdown.abort();
    server.close();
  });
  await once(server, 'listening');
  const fetch = createStreamingFetch(async () => {}, shutdown.signal);
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const result = fetch(url, { signal: stop.signal }).catch(String);
  const [socket] = await once(server, 'connection');
  onTestFinished(() => void socket.destroy());
  stop.abort('Stopped');
  expect(await Promise.race([result, setImmediate('Still waiting')])).toBe('Stopped');
});
