import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import tls from 'node:tls';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startExtensions, toRefusal } from '../extensions/helpers.ts';

/** Starts an https server on this machine, whose certificate this process trusts until the test ends. */
async function startSite() {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
  const { cert, private: key } = await generate(undefined, {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  const { connect } = tls;
  const spy = vi.spyOn(tls, 'connect').mockImplementation((options) => connect({ ...options, ca: cert }));
  const requests = [];
  const site = createServer({ cert, key }, ({ url, headers }, response) => {
    requests.push({ url, authorization: headers.authorization });
    const location = new URL(url, 'https://site.test').searchParams.get('to');
    response.writeHead(
      location ? 302 : 201,
      location ? { location } : { 'content-type': 'application/json', 'set-cookie': 'a=b' },
    );
    response.end('{"stars":3}');
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    spy.mockRestore();
    site.close().closeAllConnections();
  });
  return { origin: `https://127.0.0.1:${site.address().port}`, requests };
}

test('the CORS proxy reads only https origins that are on a list, at every redirect, and behind the guard', async () => {
  const { origin, requests } = await startSite();
  const { server, send, create, putFile } = await startExtensions();
  await create('app', 'my-dashboard', { subtype: 'html' });
  const proxy = (url) => send('GET', `/apps/my-dashboard/proxy?url=${url}`);
  const url = `${origin}/repos/octocat/hello-world`;
  expect(toRefusal(await proxy(url))).toEqual([
    403,
    `Origin not in allowlist. Add ${origin} to data/.proxy-allowlist`,
  ]);

  appendFileSync(join(server.location.dataDir, '.proxy-allowlist'), `# Sites\r\n${origin}/\r\n`);
  expect(await proxy(url)).toMatchObject({ status: 403, body: { code: 'private_address' } });
  await send('POST', '/allowed-origins', { origin });
  const reply = await proxy(url);
  expect([reply.status, reply.body, reply.headers['set-cookie']]).toEqual([201, { stars: 3 }, undefined]);
  expect(requests).toEqual([{ url: '/repos/octocat/hello-world', authorization: undefined }]);

  const plain = origin.replace('https', 'http');
  const other = origin.replace('127.0.0.1', 'localhost');
  await putFile('data/.proxy-allowlist', plain);
  expect((await proxy(plain)).status).toBe(403);
  expect((await proxy(encodeURIComponent(`${origin}/?to=/there`))).status).toBe(201);
  expect((await proxy(encodeURIComponent(`${origin}/?to=${other}`))).body.error).toContain(`Add ${other}`);
  await putFile('data/.proxy-allowlist', other);
  expect((await proxy(other)).body.code).toBe('private_address');
  expect(toRefusal(await send('GET', '/apps/my-dashboard/proxy'))).toEqual([400, 'url query param required']);
});
