import { expect, onTestFinished, test } from 'vitest';
import { requestIntegration } from '../../../src/server/assistant/integrations.ts';
import { addConnector } from '../connectors/helpers.ts';
import { startNotesServer } from '../connectors/mcp/http-server.ts';
import { startSource } from '../source.ts';
import { startAssistant } from './helpers.ts';

const SECRET = 'ghp_0123456789secret';

async function startSites() {
  const other = await startSource((_request, response) => response.end());
  const site = await startSource(({ url, headers }, response) =>
    url.endsWith('/moved')
      ? response.writeHead(302, { location: other.origin }).end()
      : response.end(JSON.stringify([url, headers['x-key']])),
  );
  onTestFinished(() => Promise.all([site.stop(), other.stop()]));
  return { site, other, ...(await startAssistant({ allowedOrigins: [site.origin, other.origin] })) };
}

test('an integration reaches only its own origin, with its credential, which no reply shows', async () => {
  const { site, other, server, model, user, add, call } = await startSites();
  const { context } = server;
  const request = (name, path, more = {}) =>
    requestIntegration(context, user.id, name, { method: 'GET', path, signal: context.signal, ...more });
  await add('control', 'key', { setting: 'credential.site', value: SECRET });
  const { id } = await add('integration', 'site', {
    endpoint: `${site.origin}/api?v=2`,
    credential: 'site',
    credential_header: 'X-Key',
  });
  await add('integration', 'query', { endpoint: site.origin, credential: 'site', credential_query: 'key' });
  expect((await request('site', '/items?page=1')).text).toBe('["/api/items?page=1&v=2","[hidden]"]');
  expect((await request('site', '', { method: 'post', body: { a: 1 } })).text).toContain('"/api?v=2"');
  expect(site.requests[1]).toMatchObject({
    method: 'POST',
    body: '{"a":1}',
    headers: { 'x-key': SECRET, 'content-type': 'application/json' },
  });
  expect((await request('query', 'a')).text).toBe('["/a?key=[hidden]",null]');
  await add('integration', 'plain', { endpoint: site.origin });
  expect((await request('plain', '/moved')).status).toBe(302);
  for (const path of [other.origin, `//127.0.0.1:${other.port}/`, `\\\\127.0.0.1:${other.port}`])
    await expect(request('site', path)).rejects.toThrow('reaches only');
  await add('integration', 'thief', { endpoint: other.origin, credential: 'site' });
  await expect(request('thief', '/')).rejects.toThrow(`is not for ${other.origin}`);
  expect(other.requests).toEqual([]);
  // The model's own address is open to the model's requests only.
  await add('integration', 'model', { endpoint: model.mock.url });
  await expect(request('model', '/health')).rejects.toMatchObject({ code: 'private_address' });
  await call('POST', `/extensions/${id}/toggle`);
  await expect(request('site', '/')).rejects.toThrow('is disabled');
});

test('an agent reads an integration freely, and asks before any other method', async () => {
  const { site, add, useTools } = await startSites();
  await add('integration', 'site', { endpoint: site.origin });
  const post = ['call_integration', { name: 'site', method: 'POST', path: '/posts', body: { text: 'Hi' } }];
  const sent = await useTools(['call_integration', { name: 'site', path: '/posts' }], post, post);
  expect((await sent.decide(false)).input).toEqual(post[1]);
  await sent.decide(true);
  await sent.finish();
  expect(site.requests.map(({ method, body }) => method + body)).toEqual(['GET', 'POST{"text":"Hi"}']);
});

test('the functions of an installed connector are tools, and a destructive one asks', async () => {
  const remote = await startNotesServer();
  onTestFinished(remote.stop);
  const { model, server, user, call, useTools } = await startAssistant({ allowedOrigins: [remote.origin] });
  const { info } = await addConnector(server, { name: 'notes', kind: 'mcp', url: remote.url });
  const countTools = async () => {
    await (await useTools()).finish();
    return model.requests.at(-1).tools.filter((tool) => tool.function.name.startsWith('notes__')).length;
  };
  let baseRevision = 0;
  await call('PUT', `/streams/${user.id}/files/${'a'.repeat(64)}`, 'bundle');
  async function install(grants) {
    const text = JSON.stringify({ hash: 'a'.repeat(64), version: '1.0.0', grants });
    const changes = [{ key: `install/${info.slug}`, version: 1, baseRevision, text }];
    await call('POST', `/streams/${user.id}/sync`, {
      cursor: null,
      push: { id: `push${++baseRevision}`, changes },
    });
  }
  expect(await countTools()).toBe(0);
  await install({ 'connector:notes': true });
  expect(await countTools()).toBe(info.functions.length);
  const destructive = info.functions.find(({ effect }) => effect === 'destructive').name;
  const sent = await useTools(['notes__add_note', { text: 'Buy milk' }], [`notes__${destructive}`, {}]);
  expect((await sent.decide(false)).name).toBe(`notes__${destructive}`);
  expect((await sent.finish()).tools.map(({ status }) => status)).toEqual(['done', 'declined']);
  const called = remote.requests.filter(({ body }) => body.includes('tools/call'));
  expect(called.map(({ body }) => JSON.parse(body).params)).toMatchObject([
    { arguments: { text: 'Buy milk' } },
  ]);
  await install({});
  expect(await countTools()).toBe(0);
});

test("a widget's command runs in the browser that sent the message, once, and after approval", async () => {
  const { model, send, call } = await startAssistant();
  model.script('walk', [{ tool: 'widget__steps__walk', input: { steps: 500 } }, 'Logged.']);
  const commands = [{ id: 'steps/walk', title: 'Steps: Log a walk', parameters: {} }];
  const sent = await send('Log a walk', { browser: { id: 'tab', commands } });
  const { tool } = await sent.waitFor((event) => event.tool?.approval);
  const answer = async (fields) =>
    (await call('POST', '/chat/answer', { threadId: sent.threadId, stepId: tool.id, ...fields })).status;
  expect(await answer({ kind: 'start' })).toBe(409);
  await sent.decide(true);
  const request = await sent.waitFor((event) => event.tool?.browser);
  expect(request.tool).toMatchObject({
    browser: { id: 'tab', command: 'steps/walk' },
    input: { steps: 500 },
  });
  expect([await answer({ kind: 'start' }), await answer({ kind: 'start' })]).toEqual([204, 409]);
  expect(await answer({ kind: 'result', value: { total: 500 } })).toBe(204);
  expect((await sent.finish()).tools).toMatchObject([{ status: 'done', output: '{"total":500}' }]);
});

test('an agent may start an enabled job after asking, and never one that it has just made', async () => {
  const { site, add, useTools } = await startSites();
  const definition = { fetch: { url: `${site.origin}/mine` } };
  await add('job', 'mine', definition);
  const sent = await useTools(
    [
      'create_extension',
      { type: 'job', name: 'own', description: '', definition: { fetch: { url: site.origin } } },
    ],
    ['run_job', { name: 'own' }],
    ['run_job', { name: 'mine' }],
  );
  expect((await sent.decide(true)).input).toEqual({ name: 'mine' });
  expect((await sent.finish()).tools.map(({ status }) => status)).toEqual(['done', 'failed', 'done']);
  await expect.poll(() => site.requests.map(({ url }) => url), { timeout: 20_000 }).toEqual(['/mine']);
});
