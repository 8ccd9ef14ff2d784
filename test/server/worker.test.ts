import { expect, test } from 'vitest';
import { MIB } from '../../src/bundle/limits.ts';
import { runInWorker } from '../../src/server/worker/client.ts';

const parse = (text: string, timeoutMs = 50_000) =>
  runInWorker('job.yaml', 'parseYamlConfig', [text, 'job.yaml'], timeoutMs);

test('a job is stopped at its time limit, and those behind it still run', async () => {
  const results = await Promise.allSettled([parse(']'.repeat(250_000), 1), parse('a: ['), parse('a: 1')]);
  expect(results).toMatchObject([
    { reason: { code: 'too_large', message: expect.stringContaining('job.yaml takes over 0.001 s') } },
    { reason: { code: 'invalid_arguments', message: expect.stringContaining('not valid YAML') } },
    { value: { a: 1 } },
  ]);
});

test('only so many bytes of bundles wait, which keeps no YAML file from being read', async () => {
  const file = new Uint8Array(MIB);
  const files = new Map(Array.from({ length: 256 }, (_, index) => [`${index}.bin`, file]));
  const waiting = runInWorker('The widget', 'zipWidget', [files], 1).catch(() => {});
  const read = () => runInWorker('The bundle', 'findManifest', [file], 50_000);
  const [refused, config] = await Promise.allSettled([read(), parse('a: 1'), waiting]);
  expect([refused, config]).toMatchObject([{ reason: { code: 'rate_limited' } }, { value: { a: 1 } }]);
  expect(await read()).toBeUndefined();
});
