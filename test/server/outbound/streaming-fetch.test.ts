import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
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
