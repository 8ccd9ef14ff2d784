// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { expect, onTestFinished, test, vi } from 'vitest';
import createExtensionsService from '../../src/services/extensions/service.ts';
import { createManifest, openTab } from './rig.ts';

const API = 'https://desk.example/api/v1';
const WIDGET = { id: 'ext_mine', state: { value: 7, updated_at: '2026-01-01T00:00:00Z' } };
const UNAVAILABLE = { code: 'not_available' };

/** Starts a bundle that was installed from `WIDGET`, unless `record` or `manifest` says otherwise. */
async function open({ record = {}, manifest = {} } = {}) {
  const server = { client: signal({ user: signal({ id: 'ann' }), getUrl: (path) => API + path }) };
  const tab = await openTab(
    [createManifest('mine', { format: 'extension', ...manifest })],
    undefined,
    server,
  );
  const frame = await tab.start('mine');
  Object.assign(
    frame.record,
    { catalog: `${API}/extensions/ext_mine/bundle`, publisher: 'unsigned' },
    record,
  );
  const onButton = vi.fn(async () => {});
  tab.host.getService(createExtensionsService).update([{ id: 'ext_other' }, WIDGET], onButton);
  const fetch = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response('hi'));
  onTestFinished(() => fetch.mockRestore());
  const request = (path) => frame.call('extensions.requestDevServer', { method: 'GET', path, body: '' });
  return { ...frame, onButton, fetch, request };
}

test("a card gets its own record's value, and presses its own button", async () => {
  const { call, onButton } = await open();
  expect(await call('extensions.getState')).toEqual(WIDGET.state);
  await call('extensions.pressButton');
  expect(onButton.mock.calls).toEqual([[WIDGET]]);
});

test.each([
  ['a widget with code', { manifest: { format: 'native' } }],
  ['an upload', { record: { catalog: undefined } }],
  ['a bundle from a backup', { record: { publisher: undefined } }],
  ["another server's", { record: { catalog: 'https://other.example/api/v1/extensions/ext_mine/bundle' } }],
])('%s gets no value, button or dev server', async (_name, options) => {
  const { call, request, fetch } = await open(options);
  expect(await call('extensions.getState')).toBeNull();
  await expect(call('extensions.pressButton')).rejects.toMatchObject(UNAVAILABLE);
  await expect(request('/api')).rejects.toMatchObject(UNAVAILABLE);
  expect(fetch).not.toHaveBeenCalled();
});

test('an app reaches its own dev server, and no other route or button', async () => {
  const { call, request, fetch } = await open({ manifest: { type: 'app' } });
  await expect(call('extensions.pressButton')).rejects.toMatchObject(UNAVAILABLE);
  for (const path of [
    '/../start',
    '/%2e%2E/start',
    '/..\\start',
    '/.\t./start',
    '/a/../../../ext_other/dev/',
    'a',
  ])
    await expect(request(path), path).rejects.toMatchObject({ code: 'invalid_arguments' });
  expect(await request('/api/items?q=../..')).toMatchObject({ status: 200, body: btoa('hi') });
  expect(fetch.mock.calls.map(([url]) => url)).toEqual([`${API}/apps/ext_mine/dev/api/items?q=../..`]);
});
