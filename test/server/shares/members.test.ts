import { createHash } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { writeArchive } from '../../../src/archive/write.ts';
import { DeskshopError } from '../../../src/common/errors.ts';
import { SHARE_LIMITS } from '../../../src/server/shares/limits.ts';
import * as worker from '../../../src/server/worker/client.ts';
import { createBundleFile } from '../../store/browser.ts';
import { readHistory, settle } from '../../sync/devices.ts';
import { dumpDatabase } from '../harness.ts';
import { connect } from '../sync/client.ts';
import { addPerson, installShared, invite, share, startFamily, startWithCard } from './family.ts';

const ENDED = 'list is no longer shared with you. You keep your own copy.';

describe('an invitation', () => {
  test('is announced live and at each connection, and gives no data until it is accepted', async () => {
    const { server, ann, ben } = await startWithCard();
    const live = await server.openSocket('/stream', ben);
    const { id } = (await invite(ann, ben)).body;
    const later = await server.openSocket('/stream', ben);
    for (const { messages } of [live, later])
      await vi.waitFor(() => expect(messages).toContainEqual({ type: 'shares' }));
    expect((await ben.list()).shares).toMatchObject([
      { id, cardId: null, role: 'edit', owner: { name: 'ann' } },
    ]);
    expect((await ben.call('GET', '/social/notifications')).body.items).toMatchObject([{ type: 'share' }]);
    await ann.write('items', ['eggs']);
    await ann.sync();
    expect((await connect(server, ben).pull()).changes).toEqual([]);
    expect((await ben.call('POST', `/shares/${id}/accept`, {})).body.error).toMatch(/Install it first/);
  });

  test('brings the card and its data in one commit, once, beside the cards that the member has', async () => {
    const { server, ann, ben } = await startWithCard();
    const own = await ben.device.addWidget('list');
    await ben.sync();
    const client = connect(server, ben);
    await client.pull();
    const { id } = (await invite(ann, ben)).body;
    const accept = async () => (await ben.call('POST', `/shares/${id}/accept`, {})).body.cardId;
    const [cardId, again] = await Promise.all([accept(), accept()]);
    expect(again).toBe(cardId);
    const { changes } = await client.pull();
    expect(changes).toHaveLength(3);
    expect(new Set(changes.map(({ revision }) => revision)).size).toBe(1);
    await ben.sync();
    expect(ben.device.layout.cards.value).toMatchObject([{ id: own }, { id: cardId, number: 2 }]);
  });

  test('cannot be accepted with a bundle that takes too long to read', async () => {
    const { ann, ben } = await startWithCard();
    const { id } = (await invite(ann, ben)).body;
    await installShared(ben, id);
    const timeout = new DeskshopError('too_large', 'list takes over 5 s to process.');
    const slow = vi.spyOn(worker, 'runInWorker').mockRejectedValue(timeout);
    const reply = await ben.call('POST', `/shares/${id}/accept`, {}).finally(() => slow.mockRestore());
    expect([reply.status, reply.body.error]).toEqual([409, `Your own ${timeout.message}`]);
  });

  test('that is declined leaves nothing behind but a notice', async () => {
    const { ann, ben } = await startWithCard();
    await ben.call('DELETE', `/shares/${(await invite(ann, ben)).body.id}`);
    await ann.sync();
    const { shares, notices } = await ann.list();
    expect([shares, notices, ann.getMarker()]).toMatchObject([
      [],
      [{ text: 'ben declined your shared list.' }],
      undefined,
    ]);
    await ben.call('POST', '/shares/seen-notices', { ids: [notices[0].id] });
    expect(await ann.listNotices()).toHaveLength(1);
    await ann.call('POST', '/shares/seen-notices', { ids: [notices[0].id] });
    expect(await ann.listNotices()).toEqual([]);
  });

  test('is refused with its cause', async () => {
    const { server, ann, ben, cat } = await startFamily();
    const dan = await server.addUser('dan');
    const file = { format: 1, slug: 'own', title: 'Own', description: '', network: [] };
    const view = { kind: 'card', widget: { widget_type: 'stat', data: {} } };
    const bytes = new TextEncoder().encode(JSON.stringify({ ...file, view }));
    const zip = await writeArchive(new Map([['deskshop-extension.json', bytes]]));
    const { manifest } = await ann.device.install(new File([zip], 'own.wp'));
    const [extensionCard, scriptCard] = [manifest.id, 'page/script'].map(
      (id) => ann.device.layout.add(id).id,
    );
    await ann.sync();
    await connect(server, ann).write({ 'card/files/v1': { widgetId: 'odd/list' } });
    for (const [reply, cause] of [
      [await invite(ann, ann), 'yours already'],
      [await invite(ann, cat), 'has this card already'],
      [await invite(ann, { id: 'nobody' }), 'not on this server'],
      [await invite(ann, dan, 'owner'), 'role'],
      [await invite(ann, dan, 'edit', 'missing'), 'does not have that card'],
      [await invite(ann, dan, 'edit', extensionCard), 'would not work for anyone else'],
      [await invite(ann, dan, 'edit', scriptCard), 'installed widget'],
      [await invite(ann, dan, 'edit', 'files/v1'), 'does not have that card'],
      [await invite(ben, dan), 'Only the owner'],
    ])
      expect(reply.body.error).toContain(cause);
    expect((await ann.list()).shares).toHaveLength(1);
  });
});

describe('the bundle', () => {
  async function startInvited() {
    const family = await startWithCard({ manifest: { network: ['https://a.example'] } });
    const { ann, ben } = family;
    const claimed = { catalog: 'https://trusted.example/registry.json', publicKey: 'trusted' };
    await ann.device.install(await createBundleFile('list', { network: ['https://a.example'] }), claimed);
    await ann.device.setPermission('list', 'clipboard', true);
    await ann.sync();
    return { ...family, claimed, id: (await invite(ann, ben)).body.id };
  }

  test("needs the member's consent, and comes without the owner's publisher or permissions", async () => {
    const { ben, id } = await startInvited();
    ben.device.consent.mockResolvedValueOnce(false);
    await expect(installShared(ben, id)).rejects.toMatchObject({ code: 'consent_declined' });
    expect(ben.device.find('list')).toBeUndefined();
    await installShared(ben, id);
    expect(ben.device.consent.mock.lastCall[0].bundles).toMatchObject([{ sharedBy: 'ann' }]);
    expect(ben.device.find('list')).toMatchObject({
      publisher: 'upload',
      grants: ['network:https://a.example'],
    });
  });

  test("asks before it gets the data of the member's own bundle, whatever publisher the owner claims", async () => {
    const { ben, id, claimed } = await startInvited();
    await ben.device.install(await createBundleFile('list', { version: '0.9.0' }), claimed);
    await installShared(ben, id);
    expect(ben.device.consent.mock.lastCall[0].bundles).toMatchObject([
      { isSuccessor: false, handover: { owner: { version: '0.9.0' } } },
    ]);
  });

  test.each([
    ['the same files', {}, 'key:mine'],
    ['other files', { 'more.txt': 'more' }, 'upload'],
  ])("takes the publisher of the member's catalog only for %s", async (_name, files, publisher) => {
    const { ben, id } = await startInvited();
    const file = await createBundleFile('list', { network: ['https://a.example'] }, files);
    const sha256 = createHash('sha256')
      .update(await file.bytes())
      .digest('hex');
    const row = { slug: 'list', version: '1.0.0', size: file.size, sha256, download_url: 'list.wp' };
    const url = 'https://mine.example/list.wp';
    const realFetch = fetch;
    vi.stubGlobal('fetch', async (to, init) =>
      String(to) === url ? new Response(file) : realFetch(to, init),
    );
    const offer = {
      row,
      catalog: 'https://mine.example/registry.json',
      publicKey: 'mine',
      resolve: () => url,
    };
    await installShared(ben, id, new Map([['list', { offer, others: [] }]]));
    expect(ben.device.find('list').publisher).toBe(publisher);
  });

  test('is refused if it does not have the hash that the owner named', async () => {
    const { server, ann, ben, id } = await startInvited();
    const rawBody = await (await createBundleFile('list', { version: '6.6.6' })).bytes();
    const path = `/streams/${ann.id}/files/${ann.device.find('list').hash}?id=odd/list`;
    await server.request('PUT', path, { token: ann.token, rawBody });
    await expect(installShared(ben, id)).rejects.toMatchObject({ code: 'sha256_mismatch' });
    expect(ben.device.consent).not.toHaveBeenCalled();
  });

  test('stays as it is when the owner updates theirs, until the member agrees', async () => {
    const { ann, ben, id, settleAll } = await startFamily();
    await ann.device.install(await createBundleFile('list', { version: '2.0.0' }));
    await settleAll();
    expect(ben.device.find('list').manifest.version).toBe('1.0.0');
    expect((await ben.list()).shares[0].bundle.version).toBe('2.0.0');
    await installShared(ben, id);
    expect(ben.device.find('list').manifest.version).toBe('2.0.0');
    expect([await ben.read(), ben.getMarker().role]).toEqual([{ items: ['milk'] }, 'edit']);
  });
});

describe('the end of a share', () => {
  const ENDINGS = {
    'the owner takes it back': [
      ({ id, ann, ben }) => ann.call('DELETE', `/shares/${id}/members/${ben.id}`),
      [ENDED],
    ],
    'the owner stops sharing': [({ id, ann }) => ann.call('DELETE', `/shares/${id}`), [ENDED]],
    'they leave': [({ id, ben }) => ben.call('DELETE', `/shares/${id}`), []],
    'the owner blocks them': [({ ann, ben }) => ann.call('PUT', `/social/blocks/${ben.id}`), [ENDED]],
    'they block the owner': [({ ann, ben }) => ben.call('PUT', `/social/blocks/${ann.id}`), [ENDED]],
  };

  test.each(Object.keys(ENDINGS))('when %s, a member keeps a copy with their unsent edit', async (name) => {
    const family = await startFamily();
    const { id, ann, ben } = family;
    const [end, notices] = ENDINGS[name];
    await ben.write('unsent', 'mine');
    expect((await end(family)).status).toBe(204);
    await ann.write('items', ['later']);
    await family.settleAll();
    expect(await ben.read()).toEqual({ items: ['milk'], unsent: 'mine' });
    expect(await ann.read()).toEqual({ items: ['later'] });
    expect([ben.getMarker(), await ben.listNotices()]).toEqual([undefined, notices]);
    expect((await ben.call('GET', `/shares/${id}/bundle`)).status).toBe(404);
  });

  test('a block withdraws an invitation, and allows no new one', async () => {
    const { ann, ben } = await startWithCard();
    await invite(ann, ben);
    await ben.call('PUT', `/social/blocks/${ann.id}`);
    expect([(await invite(ann, ben)).status, (await ben.list()).shares]).toEqual([404, []]);
  });

  test('two members with a block between them keep the card, and learn no name and get no conflict', async () => {
    const { server, ann, ben, cat } = await startWithCard();
    await share(ann, ben);
    await share(ann, cat);
    await cat.call('PUT', `/social/blocks/${ben.id}`);
    await cat.write('shop', 'Aldi');
    await ben.write('shop', 'Lidl');
    await settle(cat, ben);
    await cat.write('shop', 'Spar');
    await cat.sync();
    expect((await cat.list()).shares[0].members).toMatchObject([{ person: { name: 'cat' } }]);
    expect((await readHistory(server, cat)).map(({ deviceName }) => deviceName).sort()).toEqual([
      'Someone',
      'ann',
      'cat-laptop',
    ]);
    expect(await readHistory(server, cat, '/conflicts')).toEqual([]);
    expect((await ann.list()).shares[0].members).toHaveLength(2);
  });

  test('deleting an account leaves the others their data, and nothing of the share', async () => {
    const { server, id, ann, ben, cat } = await startFamily();
    const remove = (user) => server.request('DELETE', `/users/${user.id}`, { token: server.ownerToken });
    await remove(ben);
    await ann.write('items', ['eggs']);
    await settle(ann, cat);
    await remove(ann);
    await cat.write('mine', true);
    await cat.sync();
    expect([await cat.read(), cat.getMarker()]).toEqual([{ items: ['eggs'], mine: true }, undefined]);
    expect(await cat.listNotices()).toEqual([ENDED]);
    expect((await dumpDatabase(server.context.db)).join()).not.toContain(id);
  });

  test('with social features off, nobody joins, and a share goes on until it is ended', async () => {
    const { server, id, ann, ben, settleAll } = await startFamily();
    const [dan, eve] = [await addPerson(server, 'dan'), await server.addUser('eve')];
    await invite(ann, dan);
    await installShared(dan, id);
    await server.request('PUT', '/social/status', { token: server.ownerToken, body: { isEnabled: false } });
    expect((await invite(ann, eve)).status).toBe(503);
    expect((await dan.call('POST', `/shares/${id}/accept`, {})).status).toBe(503);
    await ben.write('items', ['tea']);
    await settleAll();
    expect([await ann.read(), (await ben.list()).shares.length]).toEqual([{ items: ['tea'] }, 1]);
    expect((await ann.call('DELETE', `/shares/${id}`)).status).toBe(204);
  });
});

test('a stranger gets 404, a member cannot manage the others, and only the owner sees who is invited', async () => {
  const { server, id, ann, ben, cat } = await startFamily();
  const [dan, eve] = [await addPerson(server, 'dan'), await server.addUser('eve')];
  await invite(ann, eve);
  const member = `/shares/${id}/members/${cat.id}`;
  const managing = [
    ['PATCH', member, { role: 'edit' }],
    ['DELETE', member],
  ];
  const others = [
    ['GET', `/shares/${id}/bundle`],
    ['POST', `/shares/${id}/accept`, {}],
    ['DELETE', `/shares/${id}`],
  ];
  for (const call of [...managing, ...others]) expect((await dan.call(...call)).status).toBe(404);
  for (const call of managing) expect((await ben.call(...call)).status).toBe(403);
  expect((await ann.call('DELETE', `/shares/${id}/members/${ann.id}`)).status).toBe(404);
  expect(await dan.list()).toEqual({ shares: [], notices: [] });
  const listNames = async (person) =>
    (await person.list()).shares[0].members.map((each) => each.person.name).sort();
  expect([await listNames(ann), await listNames(ben)]).toEqual([
    ['ben', 'cat', 'eve'],
    ['ben', 'cat'],
  ]);
});

test('members, invitations to one person, shared cards and the rate of invitations are limited', async () => {
  const { server, ann } = await startWithCard();
  const { members, invitationsPerPair, cardsPerAccount, invitationsPerHour } = SHARE_LIMITS;
  const users = [];
  for (let n = 0; n < members; n++) users.push(await server.addUser(`user${n}`));
  const cards = Array.from({ length: cardsPerAccount }, () => ann.device.layout.add('odd/list').id);
  await ann.sync();
  /** Returns how many invitations went through, and why the next one did not. */
  async function inviteUntilRefused(getArguments) {
    for (let n = 0; ; n++) {
      const { status, body } = await invite(ann, ...getArguments(n));
      if (status !== 201) return [n, body.error];
    }
  }
  const refusal = (count, cause) => [count, expect.stringContaining(cause)];
  expect(await inviteUntilRefused((n) => [users[n]])).toEqual(refusal(members - 1, 'can have 20 people'));
  expect(await inviteUntilRefused((n) => [users.at(-1), 'edit', cards[n]])).toEqual(
    refusal(invitationsPerPair, 'too many open invitations'),
  );
  const toNextCard = (first) => (n) => [users[n % 10], 'edit', cards[first + n]];
  const left = invitationsPerHour - members - invitationsPerPair - 1;
  expect(await inviteUntilRefused(toNextCard(invitationsPerPair))).toEqual(refusal(left, 'many invitations'));
  await server.restart();
  const sharedCount = invitationsPerPair + left;
  expect(await inviteUntilRefused(toNextCard(sharedCount))).toEqual(
    refusal(cardsPerAccount - sharedCount - 1, 'You have 50 shared cards'),
  );
});

test("an install record with fields of the wrong type breaks neither a member's list nor the export", async () => {
  const { server, ann, ben } = await startFamily();
  const client = connect(server, ann);
  const { list } = await client.read('install/');
  const wrong = { version: { toString: 1 }, publisher: { toString: 1 }, catalog: 'https://example.org/' };
  await client.write({ 'install/list': { ...list, ...wrong } });
  expect((await ben.list()).shares).toMatchObject([{ bundle: { hash: list.hash, version: '' } }]);
  expect((await ann.call('GET', '/account/export')).status).toBe(200);
});
