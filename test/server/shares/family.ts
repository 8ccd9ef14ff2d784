import { expect } from 'vitest';
import { spacePrefix } from '../../../src/protocol/data-keys.ts';
import { installSharedBundle } from '../../../src/sync/share-bundles.ts';
import { openDevice, settle } from '../../sync/devices.ts';
import { startTestServer } from '../harness.ts';

/** Adds a user with one browser that is signed in. `card` is their copy of the shared card, once they have one. */
export async function addPerson(server, name) {
  const user = await server.addUser(name);
  const device = await openDevice(server, `${name}-laptop`);
  await device.signIn(user);
  const person = {
    ...user,
    device,
    card: undefined,
    sync: device.sync,
    call: (method, path, body?) => server.request(method, path, { token: user.token, body }),
    list: async () => (await person.call('GET', '/shares')).body,
    listNotices: async () => (await person.list()).notices.map(({ text }) => text),
    write: (key, value, space = '') => device.write('list', space + person.card, key, value),
    read: (space = '') => device.read('list', space + person.card),
    getKey: (key, space = '') => spacePrefix('list', space + person.card) + key,
    getMarker: () => device.prefs.get(`shared:${person.card}`),
  };
  return person;
}

export const invite = (owner, member, role = 'edit', cardId = owner.card) =>
  owner.call('POST', '/shares', { cardId, userId: member.id, role });

/** Installs the owner's bundle, as the invitation's dialog does. */
export async function installShared({ device, list }, shareId, items = new Map()) {
  const share = (await list()).shares.find(({ id }) => id === shareId);
  const loadCatalogs = async () => ({ refresh: async () => {}, items: { peek: () => items } });
  await installSharedBundle(device.context.http, { ...device, loadCatalogs }, share);
  await device.sync();
}

/** Shares the owner's card with someone who accepts it, and returns the share's id. */
export async function share(owner, member, role = 'edit') {
  await owner.sync();
  const { status, body, text } = await invite(owner, member, role);
  expect(status, text).toBe(201);
  if (!member.device.find('list')) await installShared(member, body.id);
  member.card = (await member.call('POST', `/shares/${body.id}/accept`, {})).body.cardId;
  await settle(owner, member);
  return body.id;
}

/** Starts a server on which Ann has a card of `list` with one item. Nothing is shared yet. */
export async function startWithCard({ manifest = {}, ...options } = {}) {
  const server = await startTestServer(options);
  const [ann, ben, cat] = [
    await addPerson(server, 'ann'),
    await addPerson(server, 'ben'),
    await addPerson(server, 'cat'),
  ];
  ann.card = await ann.device.addWidget('list', manifest);
  await ann.write('items', ['milk']);
  await ann.sync();
  return { server, ann, ben, cat };
}

/** The same, and Ben may edit the card while Cat may read it. */
export async function startFamily(options?) {
  const family = await startWithCard(options);
  const { ann, ben, cat } = family;
  const id = await share(ann, ben);
  await share(ann, cat, 'read');
  return { ...family, id, settleAll: () => settle(ann, ben, cat) };
}
