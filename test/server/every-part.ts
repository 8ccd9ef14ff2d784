// Uses every feature of a server that runs as a program, and with them each part that it loads on first use.
import { setTimeout as sleep } from 'node:timers/promises';
import { OAuth2Server } from 'oauth2-mock-server';
import { tryParseJson } from '../../src/common/json.ts';
import { startMockModel } from './assistant/mock-model.ts';
import { SECRET as LIMACHARLIE_SECRET, startStandIn } from './connectors/limacharlie/stand-in.ts';
import { startNotesServer } from './connectors/mcp/http-server.ts';
import { PATH as NOTES_PROGRAM } from './connectors/mcp/notes-server.mjs';
import { fillAccount } from './walk.ts';

/** Returns functions that call the API at `url`. `send` acts as the owner, and throws if it is refused. */
export function createClient(url: string, ownerToken: string) {
  async function call(
    method,
    path,
    { token = undefined, body = undefined, rawBody = undefined, headers = {} } = {},
  ) {
    const response = await fetch(`${url}api/v1${path}`, {
      method,
      redirect: 'manual',
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: rawBody ?? JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, text, body: tryParseJson(text) };
  }

  async function send(method, path, body?) {
    const reply = await call(method, path, { token: ownerToken, body });
    if (reply.status >= 300 || reply.body?.ok === false) throw new Error(`${method} ${path}: ${reply.text}`);
    return reply.body ?? reply.text;
  }

  const addJob = (name, definition) =>
    send('POST', '/extensions', { type: 'job', name, description: name, definition, enabled: true });
  return { call, send, addJob };
}

/** Starts the services that a server talks to. Give the server `env`, and call `stop` at the end. */
export async function startServices() {
  const provider = new OAuth2Server();
  await provider.issuer.keys.generate('RS256');
  await provider.start(0, '127.0.0.1');
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  const model = await startMockModel();
  const notes = await startNotesServer();
  const limacharlie = await startStandIn({ config_schema: {}, request_schema: {}, required_events: [] });
  return {
    model,
    notes,
    limacharlie,
    env: {
      ...model.env,
      DESKSHOP_OIDC_ISSUER: provider.issuer.url,
      DESKSHOP_OIDC_CLIENT_ID: 'desk',
      DESKSHOP_OIDC_CLIENT_SECRET: 'the-client-secret',
      DESKSHOP_OIDC_SIGN_UP: '1',
      DESKSHOP_ALLOW_ORIGIN: limacharlie.url,
      DESKSHOP_ALLOW_PROGRAMS: '1',
    },
    stop: () => Promise.all([provider.stop(), model.stop(), notes.stop(), limacharlie.close()]),
  };
}

/** Throws if any part fails. Returns the real values of `fillAccount`, and the secrets that were used. */
export async function useEveryPart(client: ReturnType<typeof createClient>, services) {
  const { call, send, addJob } = client;
  const { model, notes, limacharlie } = services;
  const { code } = await send('GET', '/pair/refresh');
  const { token } = await send('POST', '/pair', { otp: code });
  const { params, secrets } = await fillAccount(call, token, notes);
  const [secret] = secrets;

  for (const path of [
    '/openapi.json',
    '/metrics',
    '/account/export',
    `/extensions/${params.widgetOrAppId}/bundle`,
  ])
    await send('GET', path);
  const page = `${notes.origin}/page?key=${secret}`;
  await send('POST', '/fetch', { url: page, bundle: { slug: 'note', publisher: 'hash:a' }, headers: [] });
  await send('POST', '/fetch/icon', { origin: notes.origin });
  await send('POST', '/connectors', {
    name: 'desk',
    kind: 'limacharlie',
    url: limacharlie.url,
    secret: LIMACHARLIE_SECRET,
  });
  const program = { command: process.execPath, args: [NOTES_PROGRAM], env: { NOTES_KEY: secret } };
  await send('POST', '/connectors', { name: 'program', kind: 'mcp', ...program });

  model.script(secret, [`Heard ${secret}`]);
  await addJob('yearly', { prompt: secret, schedule: '0 0 1 1 *' });
  await send('POST', '/run/yearly');
  let run: { status: string; finished_at: string | null };
  do [run] = await send('GET', '/jobs/yearly/runs');
  while (!run.finished_at && (await sleep(100, true)));
  if (run.status !== 'succeeded') throw new Error(JSON.stringify(run));

  const started = await call('GET', '/oidc/start');
  const [cookie] = started.headers.get('set-cookie').split(';');
  const answer = await fetch(started.headers.get('location'), { redirect: 'manual' });
  const { search, searchParams } = new URL(answer.headers.get('location'));
  const outcome = (await call('GET', `/oidc/callback${search}`, { headers: { cookie } })).headers.get(
    'location',
  );
  if (outcome !== '/#signed-in') throw new Error(outcome);

  const oidcSecrets = [
    cookie.split('=')[1],
    ...searchParams.values(),
    services.env.DESKSHOP_OIDC_CLIENT_SECRET,
  ];
  return {
    params,
    secrets: [secret, token, params.webhookSecret, LIMACHARLIE_SECRET, model.settings.key, ...oidcSecrets],
  };
}
