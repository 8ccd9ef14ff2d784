import { expect, test } from 'vitest';
import { readBundle } from '../../../src/formats/read.ts';
import { startExtensions } from '../extensions/helpers.ts';

async function start() {
  const started = await startExtensions();
  const download = ({ id }) => started.send('GET', `/extensions/${id}/bundle`);
  const readManifest = async (extension) =>
    (await readBundle(new Uint8Array((await download(extension)).bytes))).manifest;
  const take = async () => (await started.send('POST', '/desktop-changes/take')).body.changes;
  return { ...started, download, readManifest, take };
}

test('a widget with no files is a card that asks for nothing, and keeps its slug when it is renamed', async () => {
  const { create, send, readManifest } = await start();
  const widget = await create(
    'widget',
    'open-tickets',
    { display: { kind: 'anything' } },
    { description: '' },
  );
  const manifest = await readManifest(widget);
  expect(manifest).toMatchObject({ type: 'widget', name: 'Open tickets', network: [], permissions: [] });
  await send('PATCH', `/extensions/${widget.id}`, { name: 'backlog' });
  expect(await readManifest(widget)).toMatchObject({ slug: manifest.slug, name: 'Backlog' });
});

test("a widget with files is that bundle, checked by the Shop's validator", async () => {
  const { create, putFile, download, readManifest } = await start();
  const widget = await create('widget', 'water');
  await putFile('widgets/water/widget.css', '');
  expect((await download(widget)).body.error).toContain('no manifest.json among them');
  await putFile(
    'widgets/water/manifest.json',
    JSON.stringify({ type: 'widget', slug: 'water', name: 'Water', version: '1.0.0' }),
  );
  expect((await download(widget)).body.code).toBe('missing_entry');
  await putFile('widgets/water/widget.js', "window.desktopModeWidgets['odd/water'] = () => {};");
  expect(await readManifest(widget)).toMatchObject({ id: 'odd/water' });
});

test('a static app says what it lacks, and a page asks for its own origins and those of the allowlist', async () => {
  const { create, putFile, download, readManifest } = await start();
  for (const [subtype, hint] of [
    ['html', 'index.html'],
    ['markdown', 'index.md'],
    ['chart', '"data"'],
  ])
    expect((await download(await create('app', subtype, { subtype }))).body.error).toContain(hint);
  expect((await download(await create('job', 'digest'))).body.error).toContain('not a widget or an app');

  const app = await create('app', 'page', {
    subtype: 'html',
    title: 'My page',
    network: ['https://a.example/v1'],
  });
  await putFile('apps/page/index.html', '<h1>Hello</h1>');
  await putFile('apps/page/manifest.json', '{"name": "A web app manifest"}');
  await putFile('data/.proxy-allowlist', 'https://b.example\n');
  expect(await readManifest(app)).toMatchObject({
    type: 'app',
    name: 'My page',
    network: ['https://a.example', 'https://b.example'],
  });
  expect(
    (await readManifest(await create('app', 'notes', { subtype: 'markdown', content: '# Notes' }))).network,
  ).toEqual([]);
});

test('each change waits for one desktop, unless the desktop that made it installs it', async () => {
  const { server, create, send, putFile, take } = await start();
  const { id } = await create('widget', 'count');
  await create('command', 'hello', { prompt: 'Hello' }, { enabled: true });
  expect(await take()).toEqual([]);
  const path = `/extensions/${id}`;
  await send('PATCH', path, { enabled: true });
  await send('PATCH', path, { description: 'Edited' });
  await server.restart();
  const { messages } = await server.openSocket('/stream', { token: server.ownerToken });
  await expect.poll(() => messages.at(-1)).toEqual({ type: 'desktop-changes' });
  expect((await Promise.all([take(), take()])).flat()).toEqual([{ id, wasEnabled: true }]);
  await putFile('widgets/count/widget.js', '');
  await expect.poll(take).toEqual([{ id, wasEnabled: false }]);
  await send('PATCH', path, { enabled: false });
  await send('PATCH', `${path}?callerInstalls=true`, { enabled: true });
  expect(await take()).toEqual([]);
  await send('DELETE', path);
  expect(await take()).toEqual([{ id, wasEnabled: false }]);
});
