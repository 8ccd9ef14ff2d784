import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { hashSecret } from '../../src/server/accounts/secrets.ts';
import { checkBudgets } from '../../src/server/assistant/controls.ts';
import { readTimeZone } from '../../src/server/assistant/costs.ts';
import { readSecret } from '../../src/server/credentials/credentials.ts';
import { resolveIdentity } from '../../src/server/oidc/identities.ts';
import { sample } from '../store/samples.ts';
import { BUNDLE } from './fetching.ts';
import { createLocation, dumpDatabase, POSTGRES_URL, startTestServer } from './harness.ts';
import { restoreSample } from './samples.ts';

test('every table has a row in a sample that opens', async () => {
  const server = await startTestServer();
  const { db } = server.context;
  const empty = new Set((await db.introspection.getTables()).map(({ name }) => name));
  for (const name of readdirSync('test/store/samples').filter((each) => each.endsWith('.zip'))) {
    const zip = await JSZip.loadAsync(sample(name));
    if (!zip.file('deskshop.sqlite')) continue;
    await restoreSample(server, zip);
    for (const row of await dumpDatabase(db)) empty.delete(row.split(' ')[0]);
  }
  expect([...empty]).toEqual([]);
});

/** Starts a server on the sample's data folder, at the time when it was copied. */
async function openDataFolder() {
  const zip = await JSZip.loadAsync(sample('data-folder-1.zip'));
  const facts = JSON.parse(await zip.file('sample.json').async('string'));
  const location = await createLocation();
  for (const name of ['deskshop.sqlite', 'owner-token', 'secret-key'])
    writeFileSync(join(location.dataDir, name), await zip.file(name).async('uint8array'));
  const server = await startTestServer({ ...location, time: facts.time });
  if (POSTGRES_URL) await restoreSample(server, zip);
  const token = await zip.file('owner-token').async('string');
  const call = async (method, path, body?) => (await server.request(method, path, { token, body })).body;
  return { server, facts, call };
}

test('opens sign-in codes, an invitation and OpenID Connect in version 1', async () => {
  const { server, facts } = await openDataFolder();
  const signIn = async (path, body) => (await server.request('POST', path, { body })).body.user;
  expect(await signIn('/pair', { otp: facts.pairingCode })).toMatchObject({ id: facts.userId });
  expect(await signIn('/sessions/link', { code: facts.linkCode })).toMatchObject({ id: facts.userId });
  const invited = { code: facts.invitation, name: 'invited', password: 'a long enough password' };
  expect(await signIn('/invitations/accept', invited)).toMatchObject({ role: 'admin' });

  // The provider that the sample names is gone, so the test takes the step that follows its answer.
  const flows = server.context.db.selectFrom('oidc_flows').selectAll();
  const flow = await flows.where('hash', '=', hashSecret(facts.oidcSecret)).executeTakeFirstOrThrow();
  const identity = { issuer: facts.issuer, subject: 'member-1', name: 'renamed' };
  expect(await resolveIdentity(server.context, identity, flow)).toEqual({ userId: facts.memberId });
});

test('opens allowed origins, a cached reply and a credential in version 1', async () => {
  const { server, facts, call } = await openDataFolder();
  const { origin, userId } = facts;
  expect(await call('GET', '/allowed-origins')).toMatchObject({
    origins: [{ origin, isFixed: false }],
    requests: [{ origin: 'http://printer.test', userName: 'member' }],
  });
  const request = { url: `${origin}/feed`, bundle: BUNDLE, headers: [], cache: 'force-cache' };
  expect(await call('POST', '/fetch', request)).toMatchObject({
    reply: { status: 200, body: btoa('Cached text') },
  });
  const use = { userId, bundle: BUNDLE, origin };
  expect(await readSecret(server.context, facts.placeholder, use)).toBe('sample-secret');
});

test("opens the assistant's project, time zone, warning and open question in version 1", async () => {
  const { server, facts, call } = await openDataFolder();
  const { context } = server;
  const { userId, threadId, stepId } = facts;
  expect(await call('GET', '/projects')).toMatchObject([{ name: 'Garden', path: '~/garden' }]);
  expect(await readTimeZone(context.db, userId)).toBe('Asia/Kathmandu');
  await checkBudgets(context, userId, await call('GET', '/extensions?type=control'));
  expect((await call('POST', '/notifications/take')).notifications).toMatchObject([{ title: 'Budget' }]);
  const answer = () => call('POST', '/chat/answer', { threadId, stepId, kind: 'approval', approved: false });
  expect([await answer(), await answer()]).toMatchObject([undefined, { code: 'conflict' }]);
});

test("opens a claim, a connector's notification and the social switch in version 1", async () => {
  const { facts, call } = await openDataFolder();
  const [held, free] = ['b'.repeat(64), 'c'.repeat(64)];
  const claim = { names: [held, free], durationMs: 1000 };
  expect(await call('POST', `/streams/${facts.userId}/claims`, claim)).toEqual({ granted: [free] });
  expect((await call('POST', '/connector-notifications/take')).notifications).toEqual([
    { connector: 'Fake_One', text: 'Done' },
  ]);
  expect(await call('GET', '/social/status')).toEqual({ isEnabled: false });
});
