import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toPlaceholder } from '../../src/forms/credential.ts';
import { readSecret } from '../../src/server/credentials/credentials.ts';
import { createSecretFilter } from '../../src/server/credentials/secret-filter.ts';
import { BUNDLE, openSource, startFetching } from './fetching.ts';
import { dumpDatabase, startTestServer } from './harness.ts';

const SECRET = 'pa55/word+with=signs';

/** A careless service, which repeats all that it was sent. */
function echo({ url, headers }, response) {
  response
    .writeHead(200, { 'x-echo': url, 'cache-control': 'max-age=60' })
    .end(JSON.stringify({ url, headers }));
}

async function start(handler = echo, others = [], options = {}) {
  const source = await openSource(handler);
  const fetching = await startFetching([source, ...others], options);
  async function save(secret = SECRET, origins = [source.origin]) {
    return (await fetching.call('POST', '/credentials', { bundle: BUNDLE, label: 'Key', origins, secret }))
      .body;
  }
  return { ...fetching, source, save };
}

it('fills a credential in, and shows it in no reply, list or table', async () => {
  const { server, source, call, get, save } = await start();
  const saved = await save();
  const { placeholder } = saved;
  const headers = { authorization: `Bearer ${placeholder}`, 'x-api-key': placeholder, range: 'bytes=0-3' };
  const reply = await get(`${source.origin}/${placeholder}?key=${placeholder}`, { headers });
  await get(`${source.origin}/cached?key=${placeholder}`);

  const encoded = encodeURIComponent(SECRET);
  expect(source.requests[0]).toMatchObject({
    url: `/${encoded}?key=${encoded}`,
    headers: { authorization: `Bearer ${SECRET}`, 'x-api-key': SECRET },
  });
  expect(source.requests[0].headers.range).toBeUndefined();
  expect(JSON.parse(reply.text).headers['x-api-key']).toBe(placeholder);
  const listed = await call('GET', '/credentials');
  expect(listed.body.credentials).toEqual([saved]);
  const shown = [reply.text, reply.raw, listed.text, ...(await dumpDatabase(server.context.db))].join();
  expect(shown).not.toMatch(new RegExp(`pa55|${Buffer.from('pa55').toString('hex')}`));
});

it('encodes a name and password for Basic authentication', async () => {
  const { source, get, save } = await start();
  const [pair, password] = [await save('ana:pässword'), await save('pässword')];
  const expected = Buffer.from('ana:pässword').toString('base64');
  for (const value of [pair.placeholder, btoa(`ana:${password.placeholder}`)]) {
    const reply = await get(source.origin, { headers: { authorization: `Basic ${value}` } });
    expect(source.requests.at(-1).headers.authorization).toBe(`Basic ${expected}`);
    expect(JSON.parse(reply.text).headers.authorization).toBe(`Basic ${value}`);
  }
});

it('refuses it to another origin, bundle, publisher or account, in a body, and once it is deleted', async () => {
  const other = await openSource(echo);
  const { server, source, call, get, save } = await start(echo, [other]);
  const { id, placeholder } = await save();
  const headers = { 'x-api-key': placeholder };
  // The reply is in the cache from here on.
  expect((await get(source.origin, { headers })).status).toBe(200);
  const refusals = [
    await get(other.origin, { headers }),
    await get(source.origin, { headers, bundle: { ...BUNDLE, slug: 'another' } }),
    await get(source.origin, { headers, bundle: { ...BUNDLE, publisher: 'key:second' } }),
    await get(source.origin, { headers, bundle: undefined }),
    await get(source.origin, { headers, token: (await server.addUser('admin', 'admin')).token }),
    await get(source.origin, { method: 'POST', body: btoa(`{"comment": "${placeholder}"}`) }),
    await call('DELETE', `/credentials/${id}`).then(() => get(source.origin, { headers })),
  ];
  expect(refusals.map(({ code }) => code)).toEqual(refusals.map(() => 'credential_unavailable'));
  expect([source.requests.length, other.requests.length]).toEqual([1, 0]);
});

it('carries it over a redirect within its origin, but not to another, nor back from there', async () => {
  const other = await openSource(({ url }, response) =>
    response.writeHead(307, { location: `${source.origin}/back${url.slice(1)}` }).end(),
  );
  const { source, get, save } = await start(
    ({ url }, response) => {
      const [, path, query] = url.match(/(.*)(\?.*)/);
      const location = { '/': `/moved${query}`, '/moved': `${other.origin}/${query}` }[path];
      response.writeHead(location ? 302 : 200, location ? { location } : {}).end();
    },
    [other],
  );
  // Even an origin that the user confirmed gets it only by a request of its own.
  const { placeholder } = await save(SECRET, [source.origin, other.origin]);
  const headers = { 'x-api-key': placeholder, authorization: `Bearer ${placeholder}` };
  const reply = await get(`${source.origin}/?key=${placeholder}`, {
    headers,
    grantedOrigins: [other.origin],
  });

  expect(reply.status).toBe(200);
  const count = (request) => JSON.stringify(request).split('pa55').length - 1;
  expect([source.requests.map(count), other.requests.map(count)]).toEqual([[3, 3, 0], [0]]);
});

it('keeps its key outside the database, and says so when the key or the origins have changed', async () => {
  const { server, source, get, save } = await start();
  const [{ placeholder }] = await Promise.all([save(), save()]);
  const path = join(server.location.dataDir, 'secret-key');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  const url = `${source.origin}/?${placeholder}`;
  const { db } = server.context;

  const secretKey = readFileSync(path, 'utf8');
  writeFileSync(path, 'another key, of more than thirty-two characters');
  expect((await get(url)).message).toContain('another key');
  const node = await startTestServer({ ...server.location, secretKey, allowedOrigins: [source.origin] });
  const viaNode = () =>
    node.request('POST', '/fetch', { token: node.ownerToken, body: { url, bundle: BUNDLE } });
  expect((await viaNode()).body.ok).toBe(true);
  await db
    .updateTable('credentials')
    .set({ origins_json: JSON.stringify([source.origin, 'https://other.invalid']) })
    .execute();
  expect((await viaNode()).body.error.code).toBe('credential_unavailable');
});

it('opens the stored sample of version 1', async () => {
  const sample = JSON.parse(readFileSync('test/store/samples/credential-1.json', 'utf8'));
  const { server, call } = await startFetching([], { secretKey: sample.secretKey });
  const { db } = server.context;
  await db.insertInto('users').values(sample.user).execute();
  await db.insertInto('credentials').values(sample.row).execute();
  const { token } = await server.addDevice(sample.user.id);
  const [{ placeholder, bundle, origins }] = (await call('GET', '/credentials', undefined, token)).body
    .credentials;
  const use = { userId: sample.user.id, bundle, origin: origins[0] };
  expect([placeholder, await readSecret(server.context, placeholder, use)]).toEqual([
    sample.placeholder,
    sample.secret,
  ]);
});

it('removes a secret from a reply however a service has escaped it', () => {
  const placeholder = toPlaceholder('0'.repeat(32));
  const toHtml = (text) =>
    text.replace(/[&<>"']/g, (mark) => ({ '&': '&amp;', '<': '&lt;' })[mark] ?? `&#${mark.charCodeAt(0)};`);
  const toAsciiJson = (text) =>
    JSON.stringify(text)
      .slice(1, -1)
      .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const encoders = [
    String,
    encodeURIComponent,
    (text) => encodeURIComponent(encodeURIComponent(text)),
    (text) => String(new URLSearchParams({ k: text })).slice(2),
    (text) => toAsciiJson(text).replaceAll('/', '\\/'),
    toHtml,
  ];
  const character = fc.constantFrom(...'aZ9 /+=&<>"\'\\%.*$(é€😀');
  fc.assert(
    fc.property(fc.string({ unit: character, minLength: 12, maxLength: 40 }), fc.nat(2), (middle, offset) => {
      const secret = `k${middle}k`;
      const { redact } = createSecretFilter(new Map([[placeholder, secret]]));
      for (const encode of encoders)
        expect(redact(Buffer.from(`[${encode(secret)}]`).toString('latin1'))).toBe(`[${placeholder}]`);
      expect(redact(Buffer.from(`${'-'.repeat(offset)}${secret}-`).toString('base64'))).toContain(
        placeholder,
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('refuses a placeholder that an escape before it would garble, or that hides a short secret in a word', async () => {
  const { source, get, save } = await start();
  const [long, short] = [(await save()).placeholder, (await save('1234')).placeholder];
  for (const query of [`%4${long}`, `%254${long}`, `\\u004${long}`, `x${short}`, `${short}5`, `${short}%35`])
    expect((await get(`${source.origin}/?q=${query}`)).code).toBe('credential_unavailable');
  expect((await get(source.origin, { headers: { 'x-key': `%4${long}` } })).code).toBe(
    'credential_unavailable',
  );
  expect(source.requests).toEqual([]);
  const { text } = await get(`${source.origin}/bot${long}/?pin=${short}&time=1712345678`);
  expect(JSON.parse(text).url).toBe(`/bot${long}/?pin=${short}&time=1712345678`);
});
