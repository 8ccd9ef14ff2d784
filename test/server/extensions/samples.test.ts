import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { readBundle } from '../../../src/formats/read.ts';
import { readCredential } from '../../../src/server/extensions/secrets.ts';
import { sample } from '../../store/samples.ts';
import { startTestServer } from '../harness.ts';
import { restoreSample } from '../samples.ts';

test('opens extensions in version 1: records, files, a credential, the model, threads, runs and proposals', async () => {
  const zip = await JSZip.loadAsync(sample('extensions-1.zip'));
  const { secretKey, token, userId, time, threadId } = JSON.parse(
    await zip.file('sample.json').async('string'),
  );
  const server = await startTestServer({ secretKey });
  server.clock.time = time;
  await restoreSample(server, zip);
  const read = async (path, method = 'GET') => (await server.request(method, path, { token })).body;

  expect(await read('/extensions?source=agent')).toMatchObject([
    { name: 'hello', enabled: false, definition: { handler: 'Say hello.' } },
  ]);
  expect(await read('/extensions?type=widget')).toMatchObject([{ name: 'answer', state: { value: '42' } }]);
  expect(await readCredential(server.context, userId, 'example', 'https://api.example.com')).toBe(
    'sample-secret',
  );
  expect(await read('/model')).toMatchObject({
    has_key: true,
    settings: { url: 'https://model.example/v1' },
  });
  expect((await read('/cost')).today).toMatchObject({ turns: 1, cost_usd: 0.004 });
  expect(await read(`/threads/${threadId}/turns`)).toMatchObject([
    { role: 'user', content: 'Make a command' },
    { role: 'assistant', content: 'It is ready.', tools: [{ name: 'create_extension', status: 'done' }] },
  ]);
  expect(await read('/jobs/count')).toMatchObject({
    next_run_at: '2027-01-01T07:00:00.000Z',
    last_run: { status: 'succeeded' },
  });
  expect((await read('/notifications/take', 'POST')).notifications).toMatchObject([{ text: '42' }]);
  expect(await read('/autoresearch/experiments')).toMatchObject([{ verdict: 'discard', reason: 'Not yet.' }]);
  expect(await read('/proposals/scribe/2026-12-31/apply', 'POST')).toMatchObject({ status: 'applied' });
  expect(await read('/filesystem/file?path=agents/scribe/system.md')).toEqual({
    content: 'Be brief and kind.',
  });

  const { manifest } = await readBundle(await zip.file('card.wp').async('uint8array'));
  expect(manifest).toMatchObject({ format: 'extension', type: 'widget', name: 'Answer' });
});
