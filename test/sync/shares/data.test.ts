import { describe, expect, test } from 'vitest';
import { MIB } from '../../../src/bundle/limits.ts';
import { toPlaceholder } from '../../../src/forms/credential.ts';
import { COOKIES_KEY, SETTINGS_PREFIX, spacePrefix } from '../../../src/protocol/data-keys.ts';
import { dumpDatabase } from '../../server/harness.ts';
import { invite, share, startFamily, startWithCard } from '../../server/shares/family.ts';
import { connect } from '../../server/sync/client.ts';
import { createBundleFile } from '../../store/browser.ts';
import { loseReply, openDevice, readHistory, settle } from '../devices.ts';

const [ANNS_KEY, BENS_KEY] = ['a', 'b'].map((digit) => toPlaceholder(digit.repeat(32)));

async function dumpAccount(server, { id }) {
  return (await dumpDatabase(server.context.db)).filter((row) => row.includes(id)).join('\n');
}

describe('what travels', () => {
  test('edits made at once are merged, and the history names the person and not the device', async () => {
    const { server, ann, ben, cat, settleAll } = await startFamily();
    await ann.write('items', ['milk', 'eggs']);
    await ben.write('items', ['tea', 'milk']);
    await settleAll();
    for (const person of [ann, ben, cat])
      expect(await person.read()).toEqual({ items: ['tea', 'milk', 'eggs'] });
    await ann.call('PUT', '/data/list/items', []);
    expect((await readHistory(server, cat)).map(({ deviceName }) => deviceName)).toEqual(['ben', 'ann']);
    expect(await dumpAccount(server, cat)).not.toMatch(/(ann|ben)-laptop/);
  });

  test('both people are told of a conflict, and a reader is not', async () => {
    const { server, ann, ben, cat, settleAll } = await startFamily();
    await ann.write('shop', 'Aldi');
    await ben.write('shop', 'Lidl');
    await settleAll();
    expect((await ann.read()).shop).toBe('Lidl');
    for (const person of [ann, ben])
      expect(await readHistory(server, person, '/conflicts')).toMatchObject([{ texts: ['"Aldi"'] }]);
    expect(await readHistory(server, cat, '/conflicts')).toEqual([]);
  });

  test('storage and settings travel, and nothing else of the account', async () => {
    const { server, ann, ben } = await startWithCard();
    const other = await ann.device.addWidget('list');
    async function fill(word) {
      for (const space of [
        other,
        'files/v1',
        'documents/v1',
        'queue/v1',
        'wires/v1',
        `secrets/v1/${ann.card}`,
      ])
        await ann.device.write('list', space, 'key', `private ${word}`);
      await ann.write(COOKIES_KEY, `private ${word}`);
      await ann.write('localStorage:title', word);
      await ann.write('colour', word, SETTINGS_PREFIX);
      ann.device.layout.update(ann.card, { wide: { position: { x: 7777, y: word.length } } });
    }
    await ann.write('items', ['private at first']);
    await ann.sync();
    await ann.write('items', ['milk']);
    await fill('before');
    await share(ann, ben);
    expect(await ben.read()).toEqual({ items: ['milk'], 'localStorage:title': 'before' });
    await fill('after');
    await settle(ann, ben);
    expect(await ben.read(SETTINGS_PREFIX)).toEqual({ colour: 'after' });
    expect(await dumpAccount(server, ben)).not.toMatch(/private |x\W+7777/);
  });

  test('each member keeps their own credentials, however deep they lie', async () => {
    const { server, ann, ben } = await startWithCard();
    const feeds = [{ url: 'https://a.example/', auth: { key: ANNS_KEY } }];
    await ann.write('key', ANNS_KEY, SETTINGS_PREFIX);
    await ann.write('feeds', feeds, SETTINGS_PREFIX);
    await ann.write('host', 'a.example', SETTINGS_PREFIX);
    await ann.write('cache', { from: `?key=${ANNS_KEY}` });
    await share(ann, ben);
    expect(await ben.read(SETTINGS_PREFIX)).toEqual({ host: 'a.example' });
    expect((await ben.read()).cache).toEqual({ from: '?key=' });

    await ben.write('key', BENS_KEY, SETTINGS_PREFIX);
    await ben.write('feeds', [{ url: 'https://b.example/' }], SETTINGS_PREFIX);
    await ben.write('host', 'b.example', SETTINGS_PREFIX);
    await settle(ben, ann);
    expect(await ann.read(SETTINGS_PREFIX)).toEqual({ key: ANNS_KEY, feeds, host: 'a.example' });
    await ann.write('key', undefined, SETTINGS_PREFIX);
    await settle(ann, ben);
    expect((await ben.read(SETTINGS_PREFIX)).key).toBe(BENS_KEY);
    expect(await dumpAccount(server, ben)).not.toContain(ANNS_KEY);
    expect(await dumpAccount(server, ann)).not.toContain(BENS_KEY);
  });

  test.each([
    ['string', 'theirs'],
    ['secret', undefined],
  ])("beside a %s setting, an editor's setting arrives as %s", async (type, expected) => {
    const settings = { fields: { token: { type }, host: { type: 'string' } } };
    const { ann, ben, settleAll } = await startFamily({ manifest: { settings } });
    await ben.write('host', 'theirs', SETTINGS_PREFIX);
    await settleAll();
    expect((await ann.read(SETTINGS_PREFIX)).host).toBe(expected);
  });

  test.each(['ann', 'cat'])(
    "once %s has a version with a secret setting, an editor's settings stay with them",
    async (name) => {
      const family = await startFamily();
      const settings = { fields: { token: { type: 'secret' }, host: { type: 'string' } } };
      await family[name].device.install(await createBundleFile('list', { version: '2.0.0', settings }));
      await family.settleAll();
      await family.ben.write('host', 'theirs', SETTINGS_PREFIX);
      await family.settleAll();
      expect(await family[name].read(SETTINGS_PREFIX)).toEqual({});
    },
  );

  test("the data route and the history's Restore reach everyone, and are refused to a reader", async () => {
    const { server, ann, ben, cat, settleAll } = await startFamily();
    expect((await ben.call('PUT', '/data/list/items', ['tea'])).status).toBe(204);
    await settleAll();
    expect(await cat.read()).toEqual({ items: ['tea'] });
    const restore = async (person) =>
      person.call('POST', `/history/${(await readHistory(server, person))[0].id}/restore`);
    for (const reply of [
      await cat.call('PUT', '/data/list/items', []),
      await cat.call('DELETE', '/data/list/items'),
      await restore(cat),
    ])
      expect(reply.body).toMatchObject({ code: 'forbidden', error: expect.stringContaining('only view') });
    await restore(ann);
    await settleAll();
    expect(await ben.read()).toEqual({ items: ['milk'] });
  });

  test('a value in a version that no device can read is refused', async () => {
    const { server, ben } = await startFamily();
    const writing = connect(server, ben).write({ [ben.getKey('items')]: [] }, { version: 99 });
    await expect(writing).rejects.toThrow('must have version 1');
  });
});

describe('a widget that reads direct messages', () => {
  const manifest = { version: '2.0.0', permissions: ['social-messages'] };

  test('cannot be shared', async () => {
    const { ann, ben } = await startWithCard({ manifest });
    expect((await invite(ann, ben)).body.error).toContain('can read your direct messages');
  });

  test("is not given a shared card by someone else's widget of its name", async () => {
    const { ann, ben } = await startWithCard();
    await ben.device.addWidget('list', manifest);
    await ben.sync();
    const reply = await ben.call('POST', `/shares/${(await invite(ann, ben)).body.id}/accept`, {});
    expect(reply.body.error).toContain('Your own list can read your direct messages');
  });

  test.each(['ann', 'ben', 'cat'])('ends the share for %s, who updates to one', async (name) => {
    const family = await startFamily();
    const person = family[name];
    await person.device.install(await createBundleFile('list', manifest));
    await person.sync();
    await person.write('draft', 'private');
    await family.settleAll();
    expect(person.getMarker()).toBeUndefined();
    expect(await person.listNotices()).toEqual([expect.stringContaining('direct messages')]);
    for (const other of [family.ann, family.ben, family.cat].filter((each) => each !== person))
      expect(await other.read()).toEqual({ items: ['milk'] });
  });
});

describe('a reader', () => {
  test('gets the shared values back with no error or conflict, and finds the edit in their history', async () => {
    const { server, ann, cat, settleAll } = await startFamily();
    const events = await server.openSocket('/stream', cat);
    await cat.write('items', ['sweets']);
    await cat.write('new', 1);
    cat.device.network = loseReply;
    await cat.sync().catch(() => {});
    cat.device.network = undefined;
    await cat.sync();
    expect(await cat.read()).toEqual({ items: ['milk'] });
    await cat.write('items', undefined);
    await settleAll();
    for (const person of [ann, cat]) expect(await person.read()).toEqual({ items: ['milk'] });
    expect(await readHistory(server, cat, '/conflicts')).toEqual([]);
    expect((await readHistory(server, cat)).flatMap(({ texts }) => texts)).toContain('["sweets"]');
    expect(events.messages).toContainEqual({ type: 'share-edit-discarded', cardId: cat.card });
  });

  test('whose widget writes by itself is not restarted, reminded or kept in a loop', async () => {
    const { server, ann, cat } = await startFamily();
    const events = await server.openSocket('/stream', cat);
    const space = await cat.device.data.open('list', cat.card);
    const remoteChanges = [];
    function saveDefault() {
      cat.device.markers.mark(cat.getKey(''), false);
      space.write('theme', '"blue"');
    }
    space.onChange((_key, text, remote) => {
      remoteChanges.push(remote.isEdit);
      if (text === undefined) setTimeout(saveDefault);
    });
    saveDefault();
    for (let round = 0; round < 4; round++) await cat.sync();
    expect(remoteChanges).toEqual([false]);
    expect(events.messages.map(({ type }) => type)).not.toContain('share-edit-discarded');
    await ann.write('theme', 'red');
    await settle(ann, cat);
    expect(await cat.read()).toEqual({ items: ['milk'], theme: 'red' });
  });

  test('keeps a credential of their own, and cannot give themselves another role', async () => {
    const { ann, cat, settleAll } = await startFamily();
    await cat.write('key', BENS_KEY, SETTINGS_PREFIX);
    cat.device.prefs.set(`shared:${cat.card}`, { slug: 'list', role: 'edit' });
    await settleAll();
    expect(await cat.read(SETTINGS_PREFIX)).toEqual({ key: BENS_KEY });
    expect(await ann.read(SETTINGS_PREFIX)).toEqual({});
    expect(cat.getMarker()).toEqual({ slug: 'list', role: 'read' });
  });

  test('who edited offline as an editor gets that edit as a conflict', async () => {
    const { server, id, ann, ben, settleAll } = await startFamily();
    await ben.write('items', ['milk', 'written on the train']);
    await ann.call('PATCH', `/shares/${id}/members/${ben.id}`, { role: 'read' });
    await settleAll();
    for (const person of [ann, ben]) expect(await person.read()).toEqual({ items: ['milk'] });
    expect(await readHistory(server, ben, '/conflicts')).toMatchObject([
      { texts: ['["milk","written on the train"]'] },
    ]);
    expect(await ben.listNotices()).toEqual(['You can now only view ann’s list.']);
  });

  test('who becomes an editor can write at once', async () => {
    const { id, ann, cat, settleAll } = await startFamily();
    await cat.write('items', ['undone']);
    await cat.sync();
    await ann.call('PATCH', `/shares/${id}/members/${cat.id}`, { role: 'edit' });
    await cat.write('items', ['milk', 'jam']);
    await settleAll();
    expect(await ann.read()).toEqual({ items: ['milk', 'jam'] });
  });
});

describe("nobody wipes or rolls back the others' data", () => {
  const ERASURES = {
    'uninstalls with the data': ({ device }) => device.uninstall('list', { deleteData: true }),
    async 'starts empty with other code, which saves its default'({ device, write }) {
      device.consent.mockResolvedValueOnce({ startEmpty: ['list'] });
      await device.install(await createBundleFile('list', { version: '9.0.0' }));
      await write('items', []);
    },
  };

  test.each(
    Object.keys(ERASURES).flatMap((how) => [
      ['ann', how],
      ['ben', how],
    ]),
  )('when %s %s', async (name, how) => {
    const family = await startFamily();
    const { ann, ben, cat } = family;
    await ERASURES[how](family[name]);
    await family.settleAll();
    for (const person of [ann, ben, cat].filter((each) => each.name !== name))
      expect(await person.read()).toEqual({ items: ['milk'] });
    expect(await family[name].list()).toMatchObject({
      shares: [],
      notices: [{ text: 'You no longer share list. The others keep its data.' }],
    });
    expect((await cat.list()).shares).toHaveLength(name === 'ann' ? 0 : 1);
  });

  test('when the deletions take several pushes', async () => {
    const { server, ann, ben } = await startFamily();
    const client = connect(server, ann);
    const items = Array.from({ length: 500 }, (_, n) => [ann.getKey(`item:${n}`), n]);
    await client.write(Object.fromEntries(items));
    await ben.sync();
    await ben.device.uninstall('list', { deleteData: true });
    await ben.sync();
    expect(Object.keys(await client.read(ann.getKey('')))).toHaveLength(501);
  });

  test('a tab of a release that knows no shares can, and Restore brings it all back', async () => {
    const { server, ann, ben, cat } = await startFamily();
    const names = Array.from({ length: 499 }, (_, n) => `item:${n}`);
    await connect(server, ann).write(Object.fromEntries(names.map((name) => [ann.getKey(name), name])));
    const oldTab = connect(server, ben);
    for (const some of [names, ['items']])
      await oldTab.write(Object.fromEntries(some.map((name) => [ben.getKey(name), undefined])));
    await oldTab.write({ [`card/${ben.card}`]: undefined });
    const readAll = (person) => connect(server, person).read(person.getKey(''));
    expect(await readAll(cat)).toEqual({});
    const state = (await readHistory(server, ann)).find(({ deviceName }) => deviceName !== 'ben');
    await ann.call('POST', `/history/${state.id}/restore`);
    expect(Object.keys(await readAll(cat))).toHaveLength(500);
  });

  test('when a script deletes a card together with its data', async () => {
    const { server, ann, ben } = await startFamily();
    await connect(server, ben).write({ [ben.getKey('items')]: undefined, [`card/${ben.card}`]: undefined });
    await ann.sync();
    expect(await ann.read()).toEqual({ items: ['milk'] });
    expect(await ann.listNotices()).toEqual(['ben left your shared list.']);
  });

  test('a card that is removed, or uninstalled with its data kept, is up to date when it comes back', async () => {
    const { ann, ben, settleAll } = await startFamily();
    ann.device.layout.remove(ann.card);
    await ben.device.uninstall('list');
    await settleAll();
    await ann.write('items', ['milk', 'eggs']);
    await settleAll();
    expect(await ben.read()).toEqual({ items: ['milk', 'eggs'] });
    expect(ann.device.layout.add('odd/list').id).toBe(ann.card);
  });

  test('a restored backup leaves a shared card as it is, and restores the others', async () => {
    const { ann, ben, settleAll } = await startFamily();
    const own = await ben.device.addWidget('list');
    await ben.device.write('list', own, 'items', ['old']);
    const backup = await ben.device.backUp();
    await ben.device.write('list', own, 'items', ['new']);
    await ann.write('items', ['eggs']);
    await settleAll();
    await ben.device.restore(backup);
    await settleAll();
    for (const person of [ann, ben]) expect(await person.read()).toEqual({ items: ['eggs'] });
    expect(await ben.device.read('list', own)).toEqual({ items: ['old'] });
    expect(ben.device.toast).toHaveBeenCalledWith(expect.stringContaining('Shared cards were left'));
    expect(ben.getMarker()).toEqual({ slug: 'list', role: 'edit' });
  });

  test('a backup that joins from a new browser becomes a card of its own', async () => {
    const { server, ann, ben, settleAll } = await startFamily();
    const phone = await openDevice(server, 'phone');
    await phone.restore(await ben.device.backUp());
    await ann.write('items', ['eggs']);
    await settleAll();
    await phone.signIn(ben);
    await settleAll();
    expect(await ann.read()).toEqual({ items: ['eggs'] });
    const lists = await Promise.all(phone.listCardIds().map((id) => phone.read('list', id)));
    expect(lists).toEqual([{ items: ['eggs'] }, { items: ['milk'] }]);
  });

  test("an empty shared card does not take a new browser's private note", async () => {
    const { server, ann, ben, settleAll } = await startFamily();
    await ann.write('items', undefined);
    await settleAll();
    const phone = await openDevice(server, 'phone');
    const own = await phone.addWidget('list');
    await phone.write('list', own, 'items', ['a present for Ann']);
    await phone.signIn(ben);
    await settleAll();
    expect(await ann.read()).toEqual({});
    expect(await ben.device.read('list', own)).toEqual({ items: ['a present for Ann'] });
  });
});

describe('space', () => {
  test('a shared card holds 10 MiB, and what frees space always fits', async () => {
    const { server, ben } = await startFamily();
    const client = connect(server, ben);
    // Each letter takes three bytes.
    const large = '€'.repeat(2 * MIB);
    const { rejected } = await client.write({ [ben.getKey('a')]: large, [ben.getKey('b')]: large });
    expect(rejected).toEqual([{ index: 1, reason: 'quota' }]);
    expect((await ben.call('PUT', '/data/list/b', large)).body.error).toMatch(/shared card may hold 10 MiB/);
    expect((await client.write({ [ben.getKey('a')]: undefined })).rejected).toEqual([]);
  });

  test('settings that turn private one after another do not pile up with the others', async () => {
    const { server, ann, ben } = await startWithCard();
    await share(ann, ben);
    const client = connect(server, ben);
    for (const name of ['a', 'b', 'c'])
      for (const value of ['x'.repeat(6 * MIB), BENS_KEY])
        await client.write({ [ben.getKey(name, SETTINGS_PREFIX)]: value });
    expect((await ann.call('GET', '/account')).body.storage.usedBytes).toBeLessThan(13 * MIB);
  });

  test('a full account holds up nobody, and only its own growing edits wait', async () => {
    const { server, ann, ben } = await startFamily({ quotaBytes: 20_000 });
    const { storage } = (await ben.call('GET', '/account')).body;
    const filler = 'x'.repeat(20_000 - storage.usedBytes - 300);
    await connect(server, ben).write({ [`${spacePrefix('other', 'card')}key`]: filler });
    await ann.write('note', 'y'.repeat(1000));
    await settle(ann, ben);
    expect((await ben.read()).note).toHaveLength(1000);
    await ben.write('more', 'waits');
    await expect(ben.sync()).rejects.toMatchObject({ code: 'quota_exceeded' });
    await ben.device.write('other', 'card', 'key', undefined);
    await ben.sync().catch(() => {});
    await settle(ben, ann);
    expect((await ann.read()).more).toBe('waits');
  });
});
