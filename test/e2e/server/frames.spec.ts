import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { tryParseJson } from '../../../src/common/json.ts';
import { startNotesServer } from '../../server/connectors/mcp/http-server.ts';
import { fillAccount, fillRequest, listOperations } from '../../server/walk.ts';
import { addWidget, expect, open, serve, test, widgetFile } from '../harness.ts';

/** A frame cannot read a refusal, so this proxy records how the server answered each request that is marked. */
async function startRecorder(target) {
  const answers = [];
  function forward(incoming) {
    const { method, url, headers } = incoming;
    const mark = new URL(url, target).searchParams.get('mark');
    const record = ({ statusCode: status }) =>
      mark && answers.push({ mark, method, status, cookie: headers.cookie });
    return request(new URL(url, target), { method, headers, agent: false })
      .on('response', record)
      .on('upgrade', record);
  }
  const proxy = createServer((incoming, response) => {
    const outgoing = forward(incoming).on('error', () => response.destroy());
    incoming
      .pipe(outgoing)
      .on('response', (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
  });
  proxy.on('upgrade', (incoming, socket) => {
    socket.on('error', () => {});
    // Only the answer matters, so no socket is carried further.
    const outgoing = forward(incoming).on('error', () => {});
    outgoing
      .on('upgrade', (_reply, upstream) => upstream.destroy())
      .on('response', (reply) => reply.resume());
    outgoing.on('close', () => socket.destroy()).end();
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${proxy.address().port}`,
    answers,
    close: () => proxy.close().closeAllConnections(),
  };
}

/** Runs in the frame. It tries each route with the cookie, with a leaked token, and without reading the reply. */
async function callEverything(calls, token) {
  const read = [];
  for (const { url, method, body, isSocket } of calls) {
    if (isSocket) {
      const socket = new WebSocket(url.replace('http', 'ws'));
      socket.onopen = () => read.push(url);
      await new Promise((resolve) => socket.addEventListener('close', resolve));
      continue;
    }
    const attempts = [
      { credentials: 'include' },
      { headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' } },
      { credentials: 'include', mode: 'no-cors' },
    ];
    for (const attempt of attempts) {
      const response = await fetch(url, { method, body: JSON.stringify(body), ...attempt }).catch(
        () => undefined,
      );
      if (response && response.type !== 'opaque') read.push(url);
    }
  }
  return read;
}

test("a widget that may reach the server's origin gets nothing from it, while the page is signed in", async ({
  page,
}) => {
  const server = await serve();
  const { origin, answers, close } = await startRecorder(server.url);
  try {
    await open(page, server.getSignInLink().replace(server.url, `${origin}/`));
    await expect.poll(() => page.evaluate(async () => (await fetch('/api/v1/account')).status)).toBe(200);

    const token = server.readOwnerToken();
    async function call(method, path, { body, rawBody }) {
      const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
      const response = await fetch(`${server.url}api/v1${path}`, {
        method,
        headers,
        body: rawBody ?? JSON.stringify(body),
      });
      const text = await response.text();
      return { status: response.status, text, body: tryParseJson(text) };
    }
    const remote = await startNotesServer();
    const { params, secrets } = await fillAccount(call, token, remote).finally(remote.stop);
    const calls = listOperations((await call('GET', '/openapi.json', {})).body).map((operation, index) => {
      const { path, body } = fillRequest(operation, params);
      return {
        ...operation,
        body,
        url: `${origin}/api/v1${path}${path.includes('?') ? '&' : '?'}mark=${index}`,
      };
    });

    const body = `container.textContent = 'Read ' + JSON.stringify(await (${callEverything})(${JSON.stringify(calls)}, '${token}'));`;
    const manifest = { network: [origin, origin.replace('http', 'ws')] };
    const widget = await addWidget(page, widgetFile('caller', `(async () => { ${body} })();`, { manifest }));
    await expect(widget.getByText(/^Read /)).toHaveText('Read []');
    expect(new Set(answers.map(({ mark }) => mark)).size).toBe(calls.length);
    expect(answers.filter(({ status, cookie }) => status !== 403 || cookie)).toEqual([]);
    expect((await call('GET', '/data/note/text', {})).body).toBe(secrets[0]);

    // The page itself gets through on the same path.
    const socketUrl = calls.find(({ isSocket }) => isSocket).url.replace('http', 'ws');
    await page.evaluate((url) => void new WebSocket(url), socketUrl);
    await expect.poll(() => answers.at(-1).status).toBe(101);
  } finally {
    close();
    await server.stop();
  }
});
