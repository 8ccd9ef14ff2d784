// These start the real Vite. The requests have the methods and paths of the examples in Daemion's guide to apps.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readBundle } from '../../../src/formats/read.ts';
import { startExtensions, toRefusal } from '../extensions/helpers.ts';

const APP = '/apps/my-dashboard';
const WAIT = { timeout: 30_000 };
const FILES = {
  'index.html': '<link rel="stylesheet" href="/look.css"><script type="module" src="/src/main.ts"></script>',
  'look.css': 'body { color: teal }',
  'src/main.ts': "import { word } from './word';\nconst shown: string = word;\ndocument.title = shown;",
  'src/word.ts': "export const word = 'first-word';",
  'public/notes.txt': 'Public',
  'vite.config.js': `export default { define: { FROM_CONFIG: '"defined-word"' }, plugins: [{ name: 'api', configureServer({ middlewares }) {
    middlewares.use('/api/hang-up', (request) => request.socket.destroy());
    middlewares.use('/api/echo', async (request, response) => {
      const { method, url, headers: { authorization, cookie } } = request;
      response.writeHead(418, { 'content-type': 'text/html', 'set-cookie': 'a=b', 'content-security-policy': '' });
      const body = (await request.toArray()).join('');
      response.end(JSON.stringify({ method, url, body, authorization, cookie, variables: Object.keys(process.env) }));
    });
  } }] };`,
};

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function start(options = { allowsPrograms: true }, fields = { enabled: true }) {
  const started = await startExtensions(options);
  const app = await started.create('app', 'my-dashboard', { subtype: 'interactive' }, fields);
  const write = (path, content) => started.putFile(`apps/my-dashboard/${path}`, content);
  for (const [path, content] of Object.entries(FILES)) await write(path, content);
  return { ...started, app, write };
}

test('a dev server starts, is proxied, follows edits, crashes, restarts and stops', async () => {
  const { server, send, read, app, write } = await start();
  const readFile = async (path) => {
    const { files } = await readBundle(
      new Uint8Array((await send('GET', `/extensions/${app.id}/bundle`)).bytes),
    );
    return new TextDecoder().decode(files.get(`app/${path}`));
  };
  expect(await read(`${APP}/status`)).toMatchObject({
    status: 'stopped',
    port: null,
    pid: null,
    subtype: 'interactive',
  });
  expect(toRefusal(await send('GET', `${APP}/dev/`))).toEqual([
    404,
    'No running dev server for my-dashboard',
  ]);

  const { body: first } = await send('POST', `${APP}/start`);
  expect(first).toMatchObject({
    status: 'running',
    port: expect.toSatisfy((port) => port >= 5173 && port <= 5273),
  });
  expect(await read(`${APP}/status`)).toMatchObject({ status: 'running', port: first.port, pid: first.pid });
  expect((await send('GET', `${APP}/dev/`)).text).toContain('/@vite/client');
  expect((await send('GET', `${APP}/dev/src/main.ts`)).text).toContain('const shown = word');
  expect((await server.request('GET', `${APP}/dev/`)).status).toBe(401);
  expect(
    (await send('GET', `${APP}/dev/@fs${join(server.location.dataDir, 'owner-token')}?raw`)).status,
  ).toBe(403);

  const echo = await send('POST', `${APP}/dev/api/echo?a=1%202`, { n: 1 });
  expect([echo.status, echo.headers['content-type'], echo.headers['set-cookie']]).toEqual([
    418,
    'text/html',
    undefined,
  ]);
  expect(echo.headers['content-security-policy']).toContain('sandbox');
  const { variables, ...received } = echo.body;
  expect(received).toEqual({ method: 'POST', url: '/?a=1%202', body: '{"n":1}' });
  expect(variables.filter((name) => /^(DESKSHOP|VITEST)/.test(name))).toEqual([]);
  expect(toRefusal(await send('GET', `${APP}/dev/api/hang-up`))).toEqual([502, 'Dev server proxy failed']);

  expect(await readFile('vite-modules.js')).toMatch(/defined-word.*first-word/s);
  expect([await readFile('notes.txt'), await readFile('vite.config.js')]).toEqual(['Public', '']);
  expect(await readFile('look.css')).toContain('teal');
  await send('POST', '/desktop-changes/take');
  await write('src/word.ts', "export const word = 'second-word';");
  await expect
    .poll(async () => (await send('POST', '/desktop-changes/take')).body.changes, WAIT)
    .toEqual([{ id: app.id, wasEnabled: false }]);
  expect(await readFile('vite-modules.js')).toContain('second-word');
  await send('DELETE', `/extensions/${app.id}/file?path=src/word.ts`);
  await expect
    .poll(async () => (await send('GET', `/extensions/${app.id}/bundle`)).body?.code, WAIT)
    .toBe('build_failed');

  process.kill(first.pid, 'SIGKILL');
  await expect
    .poll(() => read(`${APP}/status`), WAIT)
    .toMatchObject({ status: 'crashed', port: null, pid: null });
  const { body: second } = await send('POST', `${APP}/restart`);
  const { body: third } = await send('POST', `${APP}/start`);
  expect((await send('POST', `${APP}/stop`)).body).toEqual({ status: 'stopped' });
  await expect
    .poll(() => [second, third].map(({ status, pid }) => [status, isAlive(pid)]), WAIT)
    .toEqual([
      ['running', false],
      ['running', false],
    ]);
});

test('a dev server stops with the server, and when its app is disabled, whose new files it never sees', async () => {
  const { server, send, read, app, write } = await start();
  const { body: first } = await send('POST', `${APP}/start`);
  await send('POST', `/extensions/${app.id}/toggle`);
  await write('later.js', '');
  await expect.poll(() => isAlive(first.pid), WAIT).toBe(false);
  expect([(await read(`${APP}/status`)).status, existsSync(join(first.path, 'later.js'))]).toEqual([
    'stopped',
    false,
  ]);
  const { body: second } = await send('POST', `${APP}/start`);
  expect(isAlive(second.pid)).toBe(true);
  await server.stop();
  await expect.poll(() => isAlive(second.pid), WAIT).toBe(false);
});

test("a start that fails quotes Vite's reason", async () => {
  const { send, write } = await start();
  await write('vite.config.js', "throw new Error('This config is broken');");
  for (const verb of ['start', 'restart']) {
    const reply = await send('POST', `${APP}/${verb}`);
    expect(toRefusal(reply)).toEqual([
      500,
      expect.stringMatching(`^Failed to ${verb}: .*This config is broken`),
    ]);
  }
});

test('only an administrator starts one, under --allow-programs, and never what an agent has left disabled', async () => {
  const withoutFlag = await start({});
  expect(toRefusal(await withoutFlag.send('POST', `${APP}/start`))).toEqual([
    403,
    expect.stringContaining('--allow-programs'),
  ]);
  const { server, send, app } = await start(undefined, { source: 'agent', enabled: true });
  expect(toRefusal(await send('POST', `${APP}/start`))).toEqual([
    403,
    expect.stringContaining('enable it first'),
  ]);
  const { token } = await server.addUser('member');
  await server.request('POST', '/extensions', { token, body: { ...app, source: 'user' } });
  expect(toRefusal(await server.request('POST', `${APP}/start`, { token }))).toEqual([
    403,
    expect.stringContaining('Only an administrator'),
  ]);
  expect((await server.request('GET', `${APP}/status`, { token })).body).toEqual({
    status: 'stopped',
    port: null,
    pid: null,
    subtype: 'interactive',
  });
});

test('an app that is missing or static is named as such', async () => {
  const { server, send, create } = await startExtensions();
  await create('app', 'page', { subtype: 'html' });
  for (const verb of ['start', 'restart', 'stop']) {
    expect((await send('POST', `${APP}/${verb}`)).body).toMatchObject({
      error: 'app not found',
      name: 'my-dashboard',
    });
    expect(toRefusal(await send('POST', `/apps/page/${verb}`))).toEqual([
      400,
      'html apps do not use a dev server',
    ]);
    expect(toRefusal(await server.request('POST', `/apps/page/${verb}`))).toEqual([401, 'unauthorized']);
  }
});

test.each([
  ['PATCH', { role: 'member' }],
  ['DELETE', undefined],
])("a dev server stops when its administrator's account gets a %s", async (method, body) => {
  const { server, send, app } = await start();
  const { token } = await server.addUser('second', 'admin');
  const { user } = (await server.request('GET', '/account', { token })).body;
  await server.request('POST', '/extensions', { token, body: app });
  const { pid } = (await server.request('POST', `${APP}/start`, { token })).body;
  expect(isAlive(pid)).toBe(true);
  expect((await send(method, `/users/${user.id}`, body)).status).toBeLessThan(300);
  await expect.poll(() => isAlive(pid), WAIT).toBe(false);
});
