import JSZip from 'jszip';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readRun } from '../../../src/formats/connector/mcp/saved-run.ts';
import { readBundle } from '../../../src/formats/read.ts';
import { sample } from '../../store/samples.ts';
import { startTestServer } from '../harness.ts';
import { restoreSample } from '../samples.ts';
import { advance } from './helpers.ts';
import { NOTES, STAND_IN } from './imperal/pythons.ts';
import { SCHEMA } from './limacharlie/set-up.ts';
import { SECRET, startStandIn } from './limacharlie/stand-in.ts';

test("opens connectors in version 1: their settings and bundles, and a user's records, secrets and tasks", async () => {
  const zip = await JSZip.loadAsync(sample('connectors-1.zip'));
  const { secretKey, token, time, card } = JSON.parse(await zip.file('sample.json').async('string'));
  const extension = await startStandIn(SCHEMA);
  onTestFinished(extension.close);
  const server = await startTestServer({
    secretKey,
    allowedOrigins: [extension.url],
    allowsPrograms: true,
    python: STAND_IN,
  });
  server.clock.time = time;
  await restoreSample(server, zip);
  const admin = await server.addUser('admin', 'admin');
  const send = async (method, path, options) =>
    (await server.request(method, `/connectors${path}`, options)).body;

  const { connectors } = await send('GET', '', admin);
  expect(connectors.map(({ location }) => location)).toEqual([
    'https://extension.example/',
    'https://mcp.example/mcp',
    '/srv/notes',
  ]);
  for (const { name, slug } of connectors) {
    const { bytes } = await server.request('GET', `/offers/${slug}/bundle.wp`, admin);
    expect((await readBundle(new Uint8Array(bytes))).manifest.connector).toBe(name);
  }

  await send('PUT', '/desk', {
    token: admin.token,
    body: { name: 'desk', kind: 'limacharlie', url: extension.url, secret: SECRET },
  });
  await send('PUT', '/notes', { token: admin.token, body: { name: 'notes', kind: 'imperal', path: NOTES } });
  const act = async (params) =>
    (await send('POST', '/notes/call', { token, body: { function: 'act', params } })).data;
  expect((await act({ action: 'find', collection: 'notes' })).texts).toEqual(['Meet at 12']);
  expect(await act({ action: 'secrets' })).toEqual(['sample secret', true]);

  advance(server, 60_000);
  const readActivity = async () =>
    (await send('POST', '/desk/view', { token, body: { method: 'listActivity' } })).data;
  await vi.waitFor(async () => expect(await readActivity()).toMatchObject([{ status: 'done' }]), {
    timeout: 20_000,
  });
  expect(extension.list('step')[0].part).toMatchObject({
    data: { page: 1 },
    config: { api_key: 'sample api key', region: 'us' },
  });

  expect(readRun({ get: (key) => card[key] })).toMatchObject({
    arguments: { title: 'Mine' },
    result: { structuredContent: { title: 'Mine' } },
  });
});
