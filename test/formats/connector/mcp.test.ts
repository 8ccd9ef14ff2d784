// @vitest-environment happy-dom
import { expect, onTestFinished, test, vi } from 'vitest';
import { createAppPage } from '../../../src/formats/connector/mcp/app-page.ts';
import { connectApp } from '../../../src/formats/connector/mcp/bridge.ts';
import { readRun, saveRun } from '../../../src/formats/connector/mcp/saved-run.ts';
import { THEME_COLORS } from '../../../src/sdk/theme.ts';

const RESULT = { content: [{ type: 'text', text: 'Hello' }] };

function createStorage(maxLength = 2e6) {
  const texts = new Map();
  return {
    get: (key) => JSON.parse(texts.get(key) ?? 'null'),
    set: (key, value) => JSON.stringify(value).length <= maxLength && !!texts.set(key, JSON.stringify(value)),
  };
}

function connect() {
  const sent = [];
  const appWindow = { postMessage: (message) => sent.push(message) };
  const frame = Object.defineProperty(document.createElement('div'), 'contentWindow', { value: appWindow });
  document.body.append(frame);
  const theme = { get: () => ({ mode: 'dark', colors: THEME_COLORS.dark }), onChange: () => () => {} };
  const guest = { ctx: { view: 'card', theme, storage: createStorage() }, post: vi.fn(), report: vi.fn() };
  const client = { call: vi.fn(async () => ({ ok: true, data: 'Hello', viewData: RESULT })) };
  const onResult = vi.fn();
  const session = { guest, client, frame, onResult, app: { tool: { name: 'show' } } };
  const bridge = connectApp(session, () => ({ arguments: { a: 1 }, result: RESULT }));
  onTestFinished(() => {
    frame.remove();
    return bridge.close();
  });
  const post = (data, source = appWindow) =>
    dispatchEvent(Object.defineProperty(new MessageEvent('message', { data }), 'source', { value: source }));
  let id = 0;
  function ask(method, params?) {
    post({ jsonrpc: '2.0', id: ++id, method, params });
    return vi.waitUntil(() => sent.find((message) => message.id === id), { interval: 1 });
  }
  return { sent, post, ask, bridge, client, onResult };
}

test('an app gets its context, then its input and result, and is told before it stops', async () => {
  const { ask, post, sent, bridge } = connect();
  const { hostContext } = (await ask('ui/initialize')).result;
  expect(hostContext).toMatchObject({ theme: 'dark', viewState: null, toolInfo: { tool: { name: 'show' } } });
  post({ method: 'ui/notifications/initialized' });
  expect(sent.slice(-2)).toMatchObject([
    { method: 'ui/notifications/tool-input', params: { arguments: { a: 1 } } },
    { method: 'ui/notifications/tool-result', params: RESULT },
  ]);
  const closing = bridge.close();
  const teardown = sent.at(-1);
  expect(teardown.method).toBe('ui/resource-teardown');
  await ask('ui/set-view-state', { state: { page: 2 } });
  expect((await ask('ui/initialize')).result.hostContext.viewState).toEqual({ page: 2 });
  post({ id: teardown.id, result: {} });
  await closing;
});

test('only a result of its own tool is kept, and a failed tool is still a result', async () => {
  const { ask, client, onResult } = connect();
  expect((await ask('tools/call', { name: 'other' })).result).toEqual(RESULT);
  await ask('tools/call', { name: 'show', arguments: { a: 2 } });
  const error = { code: 'tool_error', message: 'No.' };
  client.call.mockResolvedValueOnce({ ok: false, error, viewData: { isError: true } });
  expect((await ask('tools/call', { name: 'show' })).result).toEqual({ isError: true });
  client.call.mockResolvedValueOnce({ ok: false, error });
  expect((await ask('tools/call', { name: 'show' })).error.message).toBe('No.');
  expect(onResult.mock.calls).toEqual([[{ a: 2 }, RESULT]]);
});

test('what we cannot serve gets an error, and another window gets nothing', async () => {
  const { ask, post, client } = connect();
  for (const method of ['ui/message', 'constructor']) expect((await ask(method)).error.code).toBe(-32601);
  expect((await ask('ui/set-view-state', { state: { text: 'x'.repeat(1.1e6) } })).error.message).toContain(
    'too large',
  );
  post({ id: 9, method: 'tools/call', params: { name: 'show' } }, {});
  expect(client.call).not.toHaveBeenCalled();
});

test("an app's policy separates its origins, and takes nothing that is not one", () => {
  const origins = {
    connect: ['https://api.example.com', '"><script>'],
    resource: ['https://cdn.example.com'],
    frame: [],
  };
  expect(
    createAppPage('<p>', origins)
      .match(/content="(.*?)"/)[1]
      .split(';'),
  ).toEqual([
    "default-src 'unsafe-inline' 'unsafe-eval' blob: data: https://cdn.example.com",
    'connect-src blob: data: https://api.example.com',
    "frame-src 'none'",
    "base-uri 'none'",
  ]);
});

test('a result that is too large is dropped, and the arguments are kept', () => {
  const storage = createStorage(200);
  const run = { id: 'a', tool: 'show', arguments: { title: 'Mine' } };
  expect(saveRun(storage, { ...run, result: 'x'.repeat(200) })).toBe(false);
  expect(readRun(storage)).toEqual({ ...run, version: 1 });
});
