import { card, expect, expectAccessible, getSandboxFrame, inside, open, reload } from '../harness.ts';
import {
  button,
  callApi,
  closeSettings,
  dialog,
  openSettings,
  PASSWORD,
  submit,
} from '../server/account-helpers.ts';
import { pair, settle } from '../server/sync-helpers.ts';
import { addProbe, chooseInMenu, run } from '../services/probe.ts';
import { test } from './source.ts';

const SETTINGS = {
  fields: { url: { type: 'url', label: 'Address' }, key: { type: 'credential', label: 'Key' } },
};

/** Reads the address in its settings as it starts, and after each change. */
const READER = `
  async function read() {
    const { url, key } = ctx.settings.get();
    if (!url) return;
    const headers = key ? { 'X-Api-Key': key } : {};
    output.textContent = await ctx.fetch(url, { headers }).then((reply) => reply.text(), (error) => error.code);
  }
  ctx.settings.onChange(read);
  read();`;

const getOutput = (page, slug) =>
  card(page, slug).frameLocator('iframe').frameLocator('iframe').locator('output');

async function saveSettings(page, fields) {
  await chooseInMenu(card(page, 'reader'), 'Settings');
  await submit(dialog(page, 'reader settings'), fields, 'Save');
  await expect(dialog(page, 'reader settings')).toBeHidden();
}

async function answerPrompt(page, slug, question, answer) {
  const title = `${slug} needs permission`;
  await button(card(page, slug), title).click();
  await expect(dialog(page, title)).toContainText(question);
  await button(dialog(page, title), answer).click();
}

/** Runs in a frame, and returns what `ctx.fetch` gives for each kind of request. */
async function tryRequests(ctx, origin) {
  const describeError = (error) => `${error.name} ${error.code}: ${error.message}`;
  const form = new FormData();
  form.append('file', new Blob([new Uint8Array([0, 255])]));
  const posted = await ctx.fetch(new Request(`${origin}/moved`, { method: 'POST', body: form }));
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 50);
  const reused = new URL(origin);
  const pages = ['/empty', '/bytes'].map((pathname) => ctx.fetch(Object.assign(reused, { pathname })));
  return {
    posted: [
      posted instanceof Response,
      posted.ok,
      posted.redirected,
      posted.clone().url,
      [...new Uint8Array(await posted.arrayBuffer())],
    ],
    statuses: (await Promise.all(pages)).map(({ status }) => status),
    own: (await (await ctx.fetch('manifest.json')).json()).slug,
    aborted: await ctx.fetch(`${origin}/silent`, { signal: controller.signal }).catch(({ name }) => name),
    endless: await ctx.fetch(`${origin}/endless`).catch(describeError),
    closed: await ctx.fetch(`${origin}/closed`).then((reply) => reply.text(), describeError),
    ungranted: await ctx.fetch(origin.replace('127.0.0.1', 'localhost')).catch(describeError),
  };
}

function answerRequests({ url }, response) {
  if (url !== '/closed') response.setHeader('Access-Control-Allow-Origin', '*');
  const flood = () => response.write(Buffer.alloc(2 ** 20), (error) => error || setImmediate(flood));
  if (url === '/moved') response.writeHead(307, { location: '/bytes' }).end();
  else if (url === '/bytes') response.end(Buffer.from([0, 200, 255]));
  else if (url === '/empty') response.writeHead(204).end();
  else if (url === '/endless') flood();
  else if (url === '/closed') response.end('no CORS');
}

test('ctx.fetch is fetch: in the browser, through the server, and with the server away', async ({
  page,
  startServer,
  startSource,
}) => {
  const source = await startSource(answerRequests);
  const { origin } = source;
  const server = await startServer(['--allow-origin', origin]);
  await open(page, server.url);
  await addProbe(page, 'reader', { network: [origin] });
  const common = {
    posted: [true, true, true, `${origin}/bytes`, [0, 200, 255]],
    statuses: [204, 200],
    own: 'reader',
    aborted: 'AbortError',
    endless: expect.stringMatching(/^TypeError too_large: .* more than 10 MiB/),
    ungranted: expect.stringMatching(/^TypeError permission_denied/),
  };
  const closed = expect.stringMatching(/^TypeError cors_blocked: .*\(CORS\)\. Sign in/);
  expect(await run(page, 'reader', tryRequests, origin)).toEqual({ ...common, closed });
  await answerPrompt(page, 'reader', `Connect to http://localhost:${source.port}`, 'Ignore');

  await pair(server, page);
  await reload(page);
  expect(await run(page, 'reader', tryRequests, origin)).toEqual({ ...common, closed: 'no CORS' });
  const uploads = source.requests.filter(({ url, method }) => url === '/bytes' && method === 'POST');
  expect(
    uploads.map(({ headers, body }) => [
      headers.origin,
      body.includes(headers['content-type'].split('=')[1]),
    ]),
  ).toEqual([
    ['null', true],
    [undefined, true],
  ]);

  await server.stop();
  const read = (ctx, url) => ctx.fetch(url).then(({ status }) => status);
  expect(await run(page, 'reader', read, `${origin}/empty`)).toBe(204);
  expect(await run(page, 'reader', read, `${origin}/closed`)).toBe('server_unreachable');
});

test('a widget uses a credential that it cannot read, and that a redirect does not carry', async ({
  page,
  openDevice,
  startServer,
  startSource,
}) => {
  const secret = 'never-shown-4711';
  const other = await startSource(({ headers }, response) =>
    response.end(`other got ${headers['x-api-key']}`),
  );
  const source = await startSource(({ url, headers: { 'x-api-key': key } }, response) => {
    if (url === '/away') response.writeHead(302, { location: other.origin }).end();
    else response.end(key?.startsWith(secret) ? `accepted ${key}` : 'refused');
  });
  const server = await startServer(['--allow-origin', source.origin, other.origin]);
  await open(page, server.url);
  await addProbe(page, 'reader', { settings: SETTINGS, network: [other.origin] }, READER);
  await chooseInMenu(card(page, 'reader'), 'Settings');
  const form = dialog(page, 'reader settings');
  await expect(form.getByLabel('Key')).toBeDisabled();
  await pair(server, page);

  await form.getByLabel('Address').fill(source.origin.replace('http://', ''));
  await form.getByLabel('Key').fill(secret);
  await expect(form).toContainText(`Saving lets reader connect to ${source.origin}.`);
  await expect(form.getByRole('checkbox', { name: source.origin })).toBeChecked();
  await expect(form.getByRole('checkbox', { name: other.origin })).not.toBeChecked();
  await expectAccessible(page);
  await button(form, 'Save').click();
  await expect(getOutput(page, 'reader')).toHaveText(/^accepted deskshop-credential-\w+$/);

  const send = (ctx, url) =>
    ctx.fetch(url, { headers: { 'X-Api-Key': ctx.settings.get().key } }).then((reply) => reply.text());
  expect(await run(page, 'reader', send, `${source.origin}/away`)).toBe('other got undefined');
  expect(await run(page, 'reader', send, other.origin)).toBe('credential_unavailable');
  expect(
    JSON.stringify([other.requests, await run(page, 'reader', (ctx) => ctx.settings.get())]),
  ).not.toContain(secret);
  expect(JSON.stringify(await page.context().storageState({ indexedDB: true }))).not.toContain(secret);

  // Another device reaches the server by another name.
  await settle(page);
  const phone = await openDevice(server.url.replace('127.0.0.1', 'localhost'));
  await pair(server, phone);
  await expect(getOutput(phone, 'reader')).toContainText('accepted');

  await chooseInMenu(card(page, 'reader'), 'Settings');
  await button(form, 'Restore defaults').click();
  await expect(form).toContainText(`Sent only to ${source.origin}`);
  await button(form, 'Change Key').click();
  await submit(form, { Address: source.origin, Key: `${secret}-new` }, 'Save');
  await expect.poll(() => source.requests.at(-1).headers['x-api-key']).toBe(`${secret}-new`);
  await expect
    .poll(async () => (await (await callApi(server, 'GET', '/credentials')).json()).credentials.length)
    .toBe(1);
  await button(await openSettings(page), 'Delete reader: Key').click();
  await button(dialog(page, 'Delete Key?'), 'Delete').click();
  await expect(dialog(page, 'Delete Key?')).toBeHidden();
  expect(await run(page, 'reader', send, source.origin)).toBe('credential_unavailable');
  expect(server.output()).not.toContain(secret);
});

test('an administrator allows a private address with one press, and a member asks for one', async ({
  page,
  openDevice,
  startServer,
  startSource,
}) => {
  const [first, second] = await Promise.all(
    ['first', 'second'].map((text) => startSource((_, response) => response.end(text))),
  );
  const server = await startServer();
  await callApi(server, 'POST', '/users', { body: { name: 'member', password: PASSWORD } });
  await open(page, server.url);
  await pair(server, page);
  await addProbe(page, 'reader', { settings: SETTINGS }, READER);
  // An address that the widget sets grants nothing, even if the user then saves the form.
  await run(page, 'reader', (ctx, url) => ctx.settings.set({ url }), second.origin);
  await saveSettings(page, {});
  await answerPrompt(page, 'reader', `Connect to ${second.origin}`, 'Ignore');

  await saveSettings(page, { Address: first.origin });
  await expect(getOutput(page, 'reader')).toHaveText('private_address');
  expect(first.requests).toEqual([]);
  await button(page, 'Allow').click();
  await expect(getOutput(page, 'reader')).toHaveText('first');
  await expect(button(page, 'reader needs permission')).toBeHidden();

  const member = await openDevice(server.url);
  await submit(await openSettings(member), { Name: 'member', Password: PASSWORD }, 'Sign in');
  await expect(member.getByText('Signed in as member.')).toBeVisible();
  await closeSettings(member);
  await addProbe(member, 'reader', { settings: SETTINGS }, READER);
  await saveSettings(member, { Address: second.origin });
  await answerPrompt(member, 'reader', `Reach ${second.origin}`, 'Ask an administrator');
  await expect(member.getByText('Your request is waiting')).toBeVisible();

  const network = await openSettings(page, 'Network');
  await expect(network).toContainText('member asked');
  await expectAccessible(page);
  await button(network, `Allow ${second.origin}`).click();
  await button(network, `Remove ${second.origin}`).waitFor();
  await expect(getOutput(member, 'reader')).toHaveText('second');
});

test("an unchanged widget's own fetch is routed once the user allows it, and many origins are allowed at once", async ({
  page,
  startServer,
  startSource,
}) => {
  const sources = await Promise.all(
    [1, 2, 3].map((n) => startSource((_, response) => response.end(String(n)))),
  );
  const origins = sources.map(({ origin }) => origin);
  const server = await startServer([], { DESKSHOP_ALLOW_ORIGIN: origins.join(', ') });
  await open(page, server.url);
  await pair(server, page);
  const body = `Promise.all(${JSON.stringify(origins)}.map((url) => fetch(url).then((reply) => reply.text(), () => 'x'))).then(say);`;
  await addProbe(page, 'plain', {}, body);
  const plain = card(page, 'plain');
  await expect(inside(plain).locator('output')).toHaveText('["x","x","x"];');
  await button(plain, 'plain needs permission').click();
  const review = dialog(page, 'plain needs permission');
  await review.getByLabel(origins[2], { exact: true }).uncheck();
  await button(review, 'Allow').click();

  await expect(getOutput(page, 'plain')).toHaveText('["x","x","x"];');
  await answerPrompt(page, 'plain', 'Send its requests through your Deskshop server', 'Allow');
  await expect(getOutput(page, 'plain')).toHaveText('["1","2","x"];');
  expect(sources[2].requests).toEqual([]);
  const frame = await getSandboxFrame(plain);
  await sources[0].stop();
  expect(await frame.evaluate((url) => fetch(url).catch(({ name }) => name), origins[0])).toBe('TypeError');
  expect(await frame.evaluate(async () => (await (await fetch('manifest.json')).json()).slug)).toBe('plain');
});
