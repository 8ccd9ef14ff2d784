import { expect, onTestFinished, test, vi } from 'vitest';
import { startTestServer } from '../../harness.ts';
import { addConnector, advance } from '../helpers.ts';
import { startNotesServer } from './http-server.ts';
import { PATH } from './notes-server.mjs';

const WAIT = { timeout: 20_000 };
const PROGRAM = { name: 'notes', kind: 'mcp', command: process.execPath, args: [PATH] };

async function startRemote(options = {}) {
  const remote = await startNotesServer(options);
  onTestFinished(remote.stop);
  const server = await startTestServer({ allowedOrigins: [remote.origin] });
  const post = (settings) =>
    server.request('POST', '/connectors', {
      token: server.ownerToken,
      body: { name: 'notes', kind: 'mcp', ...settings },
    });
  return { remote, server, post };
}

test('tools become functions, and the one with an app makes the bundle a widget', async () => {
  const { remote, server } = await startRemote();
  const notes = await addConnector(server, { name: 'notes', kind: 'mcp', url: remote.url });
  expect(notes.info).toMatchObject({
    slug: 'connector-notes',
    status: 'ok',
    views: [{ name: 'show_notes', kind: 'card' }],
  });
  expect(Object.fromEntries(notes.info.functions.map(({ name, effect }) => [name, effect]))).toEqual({
    show_notes: 'read',
    add_note: 'write',
    whoami: 'write',
    delete_notes: 'destructive',
    replace: 'destructive',
    misbehave: 'write',
  });
  const { manifest, files } = await notes.readBundle();
  expect(manifest).toMatchObject({
    type: 'widget',
    connectors: ['notes'],
    network: ['https://api.example.com', 'https://cdn.example.com'],
  });
  expect(manifest.commands.find(({ id }) => id === 'add_note').form.requirements).toEqual([['text']]);
  expect(new TextDecoder().decode(files.get('apps/1.txt'))).toContain('ui/initialize');
  const log = (await notes.readActivity()).log.join();
  expect(log).toContain('https://*.example.org');
  expect(log).toContain('ui://notes/missing cannot be read');
  expect(remote.requests[0].body).toContain('io.modelcontextprotocol/ui');
  expect(remote.sessions.size).toBe(0);
});

test.each(['/mcp', '/sse'])('at %s, each user has a session of their own', async (path) => {
  const { remote, server } = await startRemote({ token: 'a-long-token' });
  const notes = await addConnector(server, {
    name: 'notes',
    kind: 'mcp',
    url: remote.origin + path,
    token: 'a-long-token',
  });
  const ann = await server.addUser('ann');
  expect(await notes.call('add_note', { text: 'Mine' }, ann)).toEqual({ ok: true, data: 'Note 1' });
  expect((await notes.call('show_notes', { title: 'A' }, { token: ann.token })).data.notes).toEqual([
    { text: 'Mine' },
  ]);
  expect((await notes.call('show_notes', { title: 'A' })).data.notes).toEqual([]);
  expect((await notes.call('whoami', {}, ann)).data.user).toEqual({ id: ann.id, name: 'ann' });
});

test('visibility holds both ways, and only an app gets the whole result and the resources', async () => {
  const { remote, server } = await startRemote();
  const notes = await addConnector(server, { name: 'notes', kind: 'mcp', url: remote.url });
  expect((await notes.call('add_quietly')).error.code).toBe('permission_denied');
  expect((await notes.call('whoami', {}, { fromView: true })).error.code).toBe('permission_denied');
  expect((await notes.call('whoami', {}, { fromView: true, forUser: true })).ok).toBe(true);
  expect((await notes.call('add_quietly', {}, { fromView: true })).viewData).toEqual({
    content: [{ type: 'text', text: 'Note 1' }],
  });
  expect((await notes.view('resources/read', { uri: 'ui://notes/app' })).data.contents).toHaveLength(1);
  expect((await notes.view('tools/call', { name: 'delete_notes' })).error.code).toBe('not_found');
});

test("a tool's failure is its answer, and a garbled result marks the connector until the next good one", async () => {
  const { remote, server } = await startRemote();
  const notes = await addConnector(server, { name: 'notes', kind: 'mcp', url: remote.url });
  expect((await notes.call('misbehave', { how: 'fail' })).error).toEqual({
    code: 'tool_error',
    message: 'No luck.',
  });
  expect((await notes.call('misbehave')).error).toMatchObject({
    code: 'invalid_arguments',
    message: expect.stringContaining('Say how.'),
  });
  expect((await notes.read()).status).toBe('ok');
  expect((await notes.call('misbehave', { how: 'garble' })).error.code).toBe('invalid_reply');
  expect((await notes.read()).problem).toMatch(/as an MCP server should\. An administrator/);
  expect((await notes.readActivity()).log.at(-1)).toContain('content');
  await notes.call('whoami');
  expect((await notes.read()).status).toBe('ok');
});

test('a server that has forgotten its session gets a new one, and one that is gone misses its heartbeat', async () => {
  const { remote, server } = await startRemote();
  const notes = await addConnector(server, { name: 'notes', kind: 'mcp', url: remote.url });
  await notes.call('add_note', { text: 'One' });
  remote.sessions.clear();
  expect((await notes.call('add_note', { text: 'Two' })).data).toBe('Note 1');
  await remote.stop();
  advance(server, 300_000);
  await vi.waitFor(
    async () => expect((await notes.read()).problem).toMatch(/refused the connection|closed the connection/),
    WAIT,
  );
});

test('an address that cannot be used is refused with the cause', async () => {
  const { remote, post } = await startRemote({ token: 'right' });
  const other = await startNotesServer();
  onTestFinished(other.stop);
  const refusals = [
    [{ url: remote.url }, 'wants a token'],
    [{ url: remote.url, token: 'wrong' }, 'refuses the token'],
    [{ url: `${remote.origin}/nothing`, token: 'right' }, 'status 405'],
    [{ url: `${remote.origin}/page`, token: 'right' }, 'did not answer as an MCP server should'],
    [{ url: other.url }, 'on a private network'],
    [{ url: remote.url, command: 'node' }, 'either'],
  ];
  for (const [settings, message] of refusals) {
    const { status, body } = await post(settings);
    expect([status, body.error]).toEqual([400, expect.stringContaining(message)]);
  }
  expect(other.requests).toEqual([]);
});

test('a program runs once for each user, with a scrubbed environment, and is started again after a crash', async () => {
  vi.stubEnv('DESKSHOP_SECRET_KEY', 'not for programs');
  onTestFinished(() => vi.unstubAllEnvs());
  const server = await startTestServer({ allowsPrograms: true });
  const notes = await addConnector(server, { ...PROGRAM, env: { NOTES_KEY: 'key-of-the-notes' } });
  const ann = await server.addUser('ann');
  const { pid, env } = (await notes.call('whoami', {}, ann)).data;
  expect(env).toMatchObject({ NOTES_KEY: 'key-of-the-notes', DESKSHOP_USER_NAME: 'ann' });
  expect(Object.keys(env)).not.toContain('DESKSHOP_SECRET_KEY');
  expect((await notes.readActivity()).log.at(-1)).toMatch(/Starting with \[hidden\]$/);
  expect((await notes.readActivity(ann.token)).log).toEqual([]);

  expect((await notes.call('misbehave', { how: 'exit' })).error.message).toBe(
    'The program exited with status 3.',
  );
  expect((await notes.call('whoami', {}, ann)).data.pid).toBe(pid);
  expect((await notes.call('whoami')).data.pid).not.toBe(pid);

  server.context.config.allowsPrograms = false;
  expect((await notes.read()).problem).toContain('--allow-programs');
  await server.request('DELETE', '/connectors/notes', { token: server.ownerToken });
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), WAIT);
});

test('a program that cannot start says why', async () => {
  const server = await startTestServer({ allowsPrograms: true });
  const post = async (settings) =>
    (
      await server.request('POST', '/connectors', {
        token: server.ownerToken,
        body: { ...PROGRAM, ...settings },
      })
    ).body.error;
  expect(await post({ command: 'no-such-program-here' })).toContain('no program "no-such-program-here"');
  expect(
    await post({ args: ['-e', 'console.error(new Error("Set NOTES_KEY").stack); process.exitCode = 2'] }),
  ).toBe('The program exited with status 2. Its last output:\nError: Set NOTES_KEY');
  expect(
    await post({ args: ['-e', 'process.stdout.write("x".repeat(17e6)); process.stdin.resume()'] }),
  ).toContain('over 16 MiB');
});

test('a tool that could never be called is left out', async () => {
  const tools = [
    { name: 'a/b ü' },
    { name: '' },
    { name: 'x'.repeat(201) },
    { name: 'task', execution: { taskSupport: 'required' } },
  ];
  const { remote, post } = await startRemote({
    tools: tools.map((tool) => ({ ...tool, inputSchema: { type: 'object' } })),
  });
  expect((await post({ url: remote.url })).body.functions).toMatchObject([{ name: 'a/b ü' }]);
});

test.each([
  ['too many requests', 'data: {"jsonrpc":"2.0","id":1,"method":"ping"}\n\n'.repeat(300)],
  [
    'nested too deeply',
    `data: {"jsonrpc":"2.0","id":99,"result":{"a":${'['.repeat(1e4)}${']'.repeat(1e4)}}}\n\n`,
  ],
])('a stream is closed for "%s", and the next call gets a new one', async (problem, events) => {
  const { remote, server } = await startRemote();
  const notes = await addConnector(server, { name: 'notes', kind: 'mcp', url: `${remote.origin}/sse` });
  await notes.call('whoami');
  const session = [...remote.sessions.values()].at(-1);
  session.answer = ({ method }) => void (method === 'tools/call' && session.stream.write(events));
  expect((await notes.call('whoami')).error.message).toContain(problem);
  expect((await notes.call('whoami')).ok).toBe(true);
});
