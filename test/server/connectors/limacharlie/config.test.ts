import { expect, test } from 'vitest';
import { REMOVED_SECRET } from '../../../../src/forms/saved-secret.ts';
import { loadConfig } from '../../../../src/server/connectors/limacharlie/config.ts';
import { readObject } from '../../../../src/server/connectors/limacharlie/read-fields.ts';
import { dumpDatabase } from '../../harness.ts';
import { advance } from '../helpers.ts';
import { SCHEMA, setUp } from './set-up.ts';

const KEY = 'key/"4f9a2c71';
const FEEDS = [
  { host: 'a.example', token: 'token-of-a' },
  { host: 'b.example', token: 'token-of-b' },
];

test('a configuration is saved only if we and the extension accept it, and only for its user', async () => {
  const { server, extension, desk, scan } = await setUp({
    conf_validation: ({ conf }) => (conf.region === 'us' ? { error: `${conf.api_key} is not for us` } : {}),
  });
  const save = (values) => desk.view('saveConfig', { values });
  expect((await save({ region: 'mars' })).data.problems.map(({ path }) => path)).toEqual([
    ['region'],
    ['api_key'],
  ]);
  expect(extension.list('conf_validation')).toEqual([]);
  expect((await save({ api_key: KEY })).ok).toBe(true);
  expect((await save({ api_key: 'another', region: 'us' })).error.message).toBe('[hidden] is not for us');
  expect((await save({ api_key: 'k'.repeat(70_000) })).error.message).toContain('64 KB');

  const { token } = await server.addUser('max');
  await server.restart();
  await scan();
  await scan({}, { token });
  expect(extension.list('scan').map(({ part }) => part.config)).toEqual([
    { api_key: KEY, region: 'eu' },
    { region: 'eu' },
  ]);
  const { values } = (await desk.view('getConfig')).data;
  expect((await desk.view('saveConfig', { values }, { token })).error.code).toBe('invalid_arguments');
});

test('a saved secret is kept when it is left empty, follows its row, and can be removed', async () => {
  const { extension, desk } = await setUp();
  const save = async (values) => (await desk.view('saveConfig', { values })).data;
  const readSent = () => extension.list('conf_validation').at(-1)?.part.conf;
  const { feeds } = (await save({ api_key: KEY, feeds: FEEDS })).values;
  await save({ api_key: '', region: 'us', feeds: feeds.slice(1) });
  expect(readSent()).toEqual({ api_key: KEY, region: 'us', feeds: FEEDS.slice(1) });
  await save({ feeds: [{ ...feeds[1], token: REMOVED_SECRET }] });
  expect(readSent()).toEqual({ api_key: KEY, region: 'eu', feeds: [{ host: 'b.example' }] });
  expect((await save({ api_key: REMOVED_SECRET })).problems[0].message).toBe('Fill in Api key.');
});

test('no reply, log or table holds a secret, whatever the extension sends back', async () => {
  const { server, extension, desk, scan } = await setUp({
    scan: ({ config, data }) => ({
      data: { config, text: JSON.stringify(config), [config.api_key]: encodeURIComponent(config.api_key) },
      continuations: [{ in_delay_sec: 1, action: 'step', state: { ...data, key: config.api_key } }],
    }),
    step: ({ data }) => ({ error: `refused ${data.key} and ${data.password}` }),
  });
  const seen = [await desk.view('saveConfig', { values: { api_key: KEY, feeds: FEEDS } })];
  seen.push(await scan({ password: 'typed-password' }), await dumpDatabase(server.context.db));
  advance(server, 1000);
  await expect
    .poll(async () => (await desk.view('listActivity')).data)
    .toMatchObject([{ status: 'failed', message: 'refused [hidden] and [hidden]' }]);
  expect(extension.list('step')[0].part.data).toMatchObject({ key: KEY, password: 'typed-password' });
  seen.push(await desk.view('getConfig'), await desk.readActivity(), await dumpDatabase(server.context.db));

  // A new version of the extension no longer calls these fields secrets.
  const fields = {
    ...SCHEMA.config_schema.fields,
    api_key: { data_type: 'string' },
    feeds: { data_type: 'json' },
  };
  extension.schema = { ...SCHEMA, config_schema: { fields } };
  await server.request('POST', '/connectors/desk/refresh', { token: server.ownerToken });
  expect((await desk.view('getConfig')).data.values).toEqual({ region: 'eu' });
  expect(JSON.stringify(seen)).not.toMatch(/4f9a2c71|token-of|typed-password/);
});

test('a configuration in format 1 is read, and one in a newer format is refused', async () => {
  const stored = {
    version: 1,
    salt: 'salt',
    values: { api_key: KEY, region: 'us' },
    secretPaths: [['api_key']],
  };
  const load = (value: object) =>
    loadConfig(readObject(SCHEMA.config_schema), { get: async () => JSON.stringify(value) } as never, false);
  expect(await load(stored)).toMatchObject({ values: stored.values, secrets: [KEY] });
  await expect(load({ ...stored, version: 2 })).rejects.toMatchObject({ code: 'newer_format' });
});
