import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { addConnector, advance } from '../helpers.ts';
import { startNotes } from './helpers.ts';
import { PYTHONS, REAL_PYTHON } from './pythons.ts';

if (!REAL_PYTHON)
  process.stderr.write("Imperal's real SDK was NOT run. Set DESKSHOP_PYTHON to a Python that has it.\n");

const MINUTE = 60_000;
const poll = (read) => expect.poll(read, { timeout: 30_000 });

async function startSite() {
  const paths = [];
  const site = createServer(async (request, response) => {
    paths.push(request.url);
    if (request.url === '/a.png') response.writeHead(200, { 'content-type': 'image/png' }).end('png');
    else response.writeHead(201, { 'content-type': 'application/json' }).end((await text(request)) || '{}');
  }).listen(0, '127.0.0.1');
  await once(site, 'listening');
  onTestFinished(() => void site.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${site.address().port}`, paths };
}

describe.each(PYTHONS)('what an Imperal extension is served, on %s', (_name, python) => {
  test('its functions, panels, events and icon are described, and its folder is left alone', async () => {
    const { connector, ada, folder, readServerLog } = await startNotes(python);
    expect(connector.info).toMatchObject({
      title: 'Notes',
      events: ['notes.added'],
      views: [{ kind: 'window' }],
    });
    expect(connector.info.functions.map(({ name, effect }) => `${name} ${effect}`)).toEqual([
      'add_note write',
      'delete_note destructive',
      'count_later write',
      'act read',
      'skeleton_refresh_totals read',
    ]);
    expect(connector.info.functions[0].parameters).toMatchObject({
      properties: { rank: { type: 'integer' } },
      required: ['text'],
    });
    const { files } = await connector.readBundle();
    const { viewData } = JSON.parse(Buffer.from(files.get('connector.json')).toString());
    expect(files.has('icon.svg')).toBe(true);
    expect(viewData.panels[1]).toMatchObject({ id: 'list', slot: 'left', events: ['notes.added'] });
    expect(Object.keys(viewData.icons)).toEqual(['KeyRound', 'StickyNote']);

    const id = await ada.add('Milk');
    const { data } = await ada.view('panel', { id: 'list' });
    expect(data.ui.props.children[1].props.items).toMatchObject([{ props: { id, title: 'Milk' } }]);
    expect(data.icons).toEqual({ Trash2: expect.stringContaining('<path') });
    expect((await ada.view('panel', { id: 'detail', params: { id } })).data.ui.props.content).toBe('Milk');
    expect(await ada.act('config')).toBe(20);
    await poll(readServerLog).toMatch(/printed in a handler.*adding a note/s);
    expect(readdirSync(folder).sort()).toEqual(['icon.svg', 'main.py']);
  });

  test('the store filters, sorts, merges and detects conflicts', async () => {
    const { ada } = await startNotes(python);
    const id = await ada.add('b', 10);
    await ada.add('c', 9);
    // An empty field of a form stands for the default.
    await ada.add('a', '');
    expect((await ada.act('find', { order: 'rank' })).texts).toEqual(['a', 'c', 'b']);
    expect(await ada.act('find', { order: '-created_at', limit: 2 })).toEqual({
      texts: ['a', 'c'],
      hasMore: true,
      count: 3,
    });
    expect(await ada.act('find', { where: { rank: 9 } })).toEqual({ texts: ['c'], hasMore: false, count: 1 });
    expect((await ada.attempt('find', { where: { rank: { $gt: 1 } } })).error.message).toContain(
      'has no "$gt"',
    );

    const etag = await ada.act('read', { id });
    expect(await ada.act('edit', { id, data: { rank: 1 }, etag })).toEqual({ text: 'b', rank: 1 });
    expect(await ada.act('edit', { id, data: { rank: 2 }, etag })).toEqual({
      conflict: await ada.act('read', { id }),
    });
    expect(await ada.act('read', { id: '' })).toBeNull();
    expect((await ada.call('add_note')).error).toEqual({
      code: 'invalid_arguments',
      message: 'text: Field required.',
    });
  });

  test("no user reaches another's data, whatever a request claims", async () => {
    const { ada, bob, readServerLog } = await startNotes(python);
    const id = await ada.add('Private');
    expect(await ada.act('files', { text: 'hé' })).toEqual(['hé']);
    expect(await bob.act('files')).toEqual([]);
    expect((await bob.act('find')).count).toBe(0);
    expect(await bob.act('read', { id })).toBeNull();
    expect((await bob.attempt('edit', { id, data: { text: 'Mine' } })).error.code).toBe('not_found');
    expect((await bob.call('delete_note', { id })).error).toEqual({
      code: 'NOTE_MISSING',
      message: 'No such note.',
    });
    expect(await bob.act('claim', { user_id: ada.id })).toBe(0);

    const waiting = ada.act('wait');
    await poll(readServerLog).toContain('waiting');
    expect((await bob.attempt('borrow')).error.code).toBe('forbidden');
    await bob.act('release');
    expect(await waiting).toBe(ada.id);
    await poll(async () => (await ada.attempt('borrow')).error?.code).toBe('forbidden');
    expect((await ada.act('find')).texts).toEqual(['Private']);
    expect(bob.events).toEqual([]);
    expect((await ada.call('delete_note', { id })).ok).toBe(true);
  });

  test('secrets and the cache are per user, and no view gets a secret', async () => {
    const { server, ada, bob } = await startNotes(python);
    const saved = await ada.view('setSecret', { name: 'api_key', value: 'hunter2' });
    expect(saved.data).toMatchObject([
      { name: 'api_key', isSet: true },
      { isSet: false, isEditable: false },
    ]);
    const panel = JSON.stringify(await ada.view('panel', { id: 'secrets' }));
    expect(panel).toMatch(/"Set".*"Not set"/);
    expect(panel + JSON.stringify(saved)).not.toContain('hunter2');
    expect(await ada.act('secrets')).toEqual(['hunter2', true]);
    expect(await bob.act('secrets')).toEqual([null, false]);
    for (const [name, code] of [
      ['api_key', 'too_large'],
      ['session', 'forbidden'],
      ['other', 'not_found'],
    ])
      expect((await ada.view('setSecret', { name, value: 'x'.repeat(21) })).error.code).toBe(code);
    expect((await ada.view('deleteSecret', { name: 'api_key' })).data).toMatchObject([
      { isSet: false },
      { isSet: true },
    ]);

    const cache = (user, value) => user.act('cached', { text: value });
    expect([await cache(ada, 'one'), await cache(ada, 'two'), await cache(bob, 'three')]).toEqual([
      'one',
      'one',
      'three',
    ]);
    server.clock.advance(MINUTE);
    expect(await cache(ada, 'four')).toBe('four');
  });

  test('requests pass the outbound guard, and what is not provided says so', async () => {
    const [allowed, other] = [await startSite(), await startSite()];
    const { ada } = await startNotes(python, { allowedOrigins: [allowed.origin] });
    expect(await ada.act('fetch', { url: allowed.origin })).toEqual([201, { hello: 'wörld' }]);
    expect((await ada.attempt('fetch', { url: other.origin })).error.message).toMatch(/private/);
    expect((await ada.view('media', { url: `${allowed.origin}/a.png` })).data).toBe(
      'data:image/png;base64,cG5n',
    );
    expect((await ada.view('media', { url: allowed.origin })).ok).toBe(false);
    expect((await ada.view('media', { url: `${other.origin}/a.png` })).error.code).toBe('private_address');
    expect(other.paths).toEqual([]);
    expect((await ada.attempt('ai')).error).toMatchObject({
      code: 'not_available',
      message: expect.stringMatching(/Deskshop does not provide/),
    });
  });

  test('events reach the windows and the handlers, and cannot go round for ever', async () => {
    const { ada, connector } = await startNotes(python);
    const id = await ada.add('Milk');
    await poll(ada.readLog).toEqual(['install', `notes.added ${id}`]);
    await poll(() => ada.events).toEqual(
      expect.arrayContaining([
        { name: 'notes.added', data: { id } },
        { name: 'deskshop:refresh', data: { panels: ['list'] } },
      ]),
    );
    await ada.act('emit', { name: 'echo' });
    await poll(async () => JSON.stringify((await connector.readActivity()).calls)).toContain('keep emitting');
    expect((await ada.readLog()).slice(2)).toEqual(Array(5).fill('echo'));
  });

  test('a background function answers at once, and reports its progress and result later', async () => {
    const { ada, bob } = await startNotes(python);
    await ada.add('Milk');
    await ada.act('notify');
    expect((await ada.call('count_later')).summary).toMatch(/^Started/);
    await bob.act('release');
    await poll(ada.readNotifications).toEqual(['Hello', 'Counted 1.']);
    const readProgress = () =>
      ada.events.filter(({ name }) => name === 'deskshop:progress').map(({ data }) => data);
    await poll(readProgress).toEqual([{ percent: 50, message: 'Counting' }, null]);
    await bob.act('spawn');
    await poll(bob.readNotifications).toEqual(['"notes" has no record "gone".']);
  });

  test('a skeleton lasts for its ttl or until a write, and schedules run for each user', async () => {
    const { server, ada, bob } = await startNotes(python);
    const read = async () => (await ada.call('skeleton_refresh_totals')).data;
    expect([await read(), await read()]).toEqual(Array(2).fill({ notes: 0, runs: 1 }));
    await ada.add('Milk');
    expect(await read()).toEqual({ notes: 1, runs: 2 });
    expect(await ada.readNotifications()).toEqual(['Now 1 notes.']);
    expect(await bob.readLog()).toEqual(['install']);

    advance(server, 24 * 60 * MINUTE);
    await poll(ada.readLog).toContain('nightly');
    expect((await read()).runs).toBeGreaterThan(2);
    expect(await bob.readLog()).toEqual(['install']);
  });

  test('upgrade hooks run once and in order, only for those who had an earlier version', async () => {
    const { ada, bob, folder, reload } = await startNotes(python);
    expect(await ada.readLog()).toEqual(['install']);
    writeFileSync(join(folder, 'version'), '1.10.0');
    await reload();
    expect(await Promise.all([ada.readLog(), ada.readLog()])).toEqual(
      Array(2).fill(['install', '1.2.0', '1.10.0']),
    );
    expect(await bob.readLog()).toEqual(['install']);
  });

  test('removing the connector runs the uninstall hook, and keeps the records', async () => {
    const { server, ada, folder } = await startNotes(python);
    await ada.readLog();
    await server.request('DELETE', '/connectors/notes', { token: server.ownerToken });
    await addConnector(server, { name: 'notes', kind: 'imperal', path: folder });
    expect(await ada.readLog()).toEqual(['install', 'uninstall', 'install']);
  });

  test('a failing install hook or health check is reported, and locks nobody out', async () => {
    const { server, connector, ada } = await startNotes(python, { files: { broken: '' } });
    expect(await ada.act('config')).toBe(20);
    expect(await ada.readNotifications()).toEqual([expect.stringContaining('setup did not finish')]);
    await poll(async () => {
      advance(server, MINUTE);
      return (await connector.read()).problem;
    }).toBe("The extension's health check failed. It is broken.");
  });
});
