import { expect, test } from 'vitest';
import { readCredential } from '../../../src/server/extensions/secrets.ts';
import { dumpDatabase } from '../harness.ts';
import { startExtensions, toRefusal } from './helpers.ts';

const SECRET = 'token-that-nobody-may-see';
const [API, ELSEWHERE] = ['https://api.example.com', 'https://elsewhere.example.com'];

async function start(fields = {}) {
  const started = await startExtensions();
  const { server, create } = started;
  const definition = { setting: 'credential.github-token', value: SECRET, ...fields };
  const created = await create('control', 'github', definition, { enabled: true });
  const use = (origin) => readCredential(server.context, server.ownerId, 'github-token', origin);
  return { ...started, created, use, path: `/extensions/${created.id}` };
}

test('a credential is in no reply and not in the database, and is bound to the first origin that gets it', async () => {
  const { server, created, use, send, read, path } = await start();
  expect(created.definition.value).toBe('[hidden]');
  expect(await use(API)).toBe(SECRET);
  await expect(use(ELSEWHERE)).rejects.toThrow(`is not for ${ELSEWHERE}`);
  const { definition } = await read(path);
  expect(definition).toEqual({ setting: 'credential.github-token', value: '[hidden]', origins: [API] });
  expect(
    (await send('PATCH', path, { name: 'renamed', definition: { ...definition, note: 'Mine' } })).status,
  ).toBe(200);
  expect(await use(API)).toBe(SECRET);
  expect((await dumpDatabase(server.context.db)).join()).not.toContain(SECRET);
  await send('POST', `${path}/toggle`);
  await expect(use(API)).rejects.toThrow('is missing');
});

test('a secret cannot be pointed elsewhere or revealed without being entered again', async () => {
  const { created, use, send, path } = await start({ origins: [`${API}/v3`] });
  const patch = (fields) => send('PATCH', path, { definition: { ...created.definition, ...fields } });
  for (const fields of [
    { origins: [ELSEWHERE] },
    { origins: undefined },
    { setting: 'credential.other' },
    { value: 5 },
  ])
    expect(toRefusal(await patch(fields))).toEqual([400, 'validation failed']);
  expect(await use(API)).toBe(SECRET);
  await patch({ origins: [ELSEWHERE], value: 'another-secret' });
  expect(await use(ELSEWHERE)).toBe('another-secret');
  expect((await patch({ setting: 'feature.plain' })).body.definition.value).toBe('[hidden]');
  expect((await patch({})).status).toBe(400);
});
