import { randomBytes } from 'node:crypto';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { assertMatchesRow, downloadBundle } from '../../src/catalog/download.ts';
import { createUrlResolver } from '../../src/catalog/urls.ts';
import { startPublisher } from './publisher.ts';

const publisher = await startPublisher();
const resolve = createUrlResolver({ bundles: [] }, publisher.url);
const bytes = randomBytes(1_200_000);
afterAll(() => publisher.stop());
afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

function serveFile(file) {
  const row = publisher.offer('clock', bytes);
  publisher.files.set(row.download_url, file);
  return row;
}

test('a download reports its progress, and arrives complete', async () => {
  const seen = [];
  const file = await downloadBundle(serveFile(bytes), resolve, {
    onProgress: (received) => seen.push(received),
  });
  expect(bytes.equals(Buffer.from(await file.arrayBuffer()))).toBe(true);
  expect(seen.length).toBeGreaterThan(1);
  expect(seen.at(-1)).toBe(bytes.length);
});

test('it is checked without crypto.subtle too', async () => {
  vi.stubGlobal('crypto', {});
  expect((await downloadBundle(serveFile(bytes), resolve)).name).toBe('clock.wp');
  await expect(downloadBundle(serveFile(bytes.toReversed()), resolve)).rejects.toMatchObject({
    code: 'sha256_mismatch',
  });
});

test.each([
  ['other bytes', bytes.toReversed(), 'sha256_mismatch'],
  ['fewer bytes', bytes.subarray(1), 'size_mismatch'],
  [
    'more bytes, without an end',
    (response) => response.write(Buffer.concat([bytes, bytes])),
    'size_mismatch',
  ],
  ['no file', undefined, 'download_failed'],
  ['a broken connection', (response) => response.write('PK', () => response.destroy()), 'download_failed'],
])('%s: rejected', async (_, file, code) => {
  await expect(downloadBundle(serveFile(file), resolve)).rejects.toMatchObject({ code });
});

test('a row that points elsewhere, or is too big, is rejected without a request', async () => {
  vi.stubGlobal('fetch', vi.fn());
  const row = serveFile(bytes);
  await expect(downloadBundle({ ...row, download_url: '../a.wp' }, resolve)).rejects.toThrow(/outside/);
  await expect(downloadBundle({ ...row, size: 2 ** 40 }, resolve)).rejects.toMatchObject({
    code: 'too_large',
  });
  expect(fetch).not.toHaveBeenCalled();
});

test('a download can be stopped, and one that stalls times out', async () => {
  const row = serveFile((response) => response.write('PK'));
  const controller = new AbortController();
  const stopped = downloadBundle(row, resolve, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const stalled = downloadBundle(row, resolve, { onProgress: () => vi.advanceTimersByTime(30_000) });
  await expect(stalled).rejects.toThrow(/stopped answering/);
});

test.each(['slug', 'type', 'version'])("a bundle whose %s is not its row's is rejected", (field) => {
  const row = serveFile(bytes);
  expect(() => assertMatchesRow({ ...row, [field]: 'other' }, row)).toThrow(
    expect.objectContaining({ code: `catalog_${field}_mismatch` }),
  );
});
