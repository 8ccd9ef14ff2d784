import { vi } from 'vitest';
import { randomId } from '../../src/common/random-id.ts';
import { openEditMarkers } from '../../src/store/edit-markers.ts';
import { selectAccount, toAccountItem } from '../../src/sync/account-rows.ts';
import { createHttp } from '../../src/sync/http.ts';
import { fillOutbox } from '../../src/sync/push.ts';
import { syncAll } from '../../src/sync/rounds.ts';
import { startTestServer } from '../server/harness.ts';
import { createBundleFile, openTab, readValues } from '../store/browser.ts';

/** Opens a browser of its own, with the real store, installer and sync code. It is not signed in. */
export async function openDevice(server, name, namespace = randomId()) {
  const tab = await openTab({ namespace });
  const baseUrl = `http://${name}.test/`;
  const device = {
    ...tab,
    namespace,
    server,
    token: '',
    /** Set it to replace what happens to a request. `send` passes it on to the server. */
    network: undefined,
    requests: [],
    checkForUpdates: vi.fn(),
    markers: openEditMarkers(tab.name),
    async signIn(user) {
      device.token = (await device.server.addDevice(user.id, name)).token;
      const account = { id: user.id, name: user.name, role: user.role };
      localStorage.setItem(...toAccountItem(tab.name, account));
      await selectAccount(tab, account);
      await tab.journal.flush();
      device.markers.markEdits(await fillOutbox(context));
      await device.sync();
    },
    sync() {
      context.failures.clear();
      return syncAll(context);
    },
    async addWidget(slug, manifest = {}, files = {}) {
      if (!tab.find(slug)) await tab.install(await createBundleFile(slug, manifest, files));
      return tab.layout.add(`odd/${slug}`).id;
    },
    async write(slug, spaceName, key, value) {
      const space = await tab.data.open(slug, spaceName);
      space.write(key, JSON.stringify(value));
      space.close();
    },
    async read(slug, spaceName) {
      const texts = Object.entries(await readValues(tab, slug, spaceName));
      return Object.fromEntries(texts.map(([key, text]) => [key, JSON.parse(text)]));
    },
    listCardIds: () => tab.layout.cards.value.map(({ id }) => id),
  };
  const http = createHttp(baseUrl, (url, init) => {
    device.requests.push(`${init.method} ${url.slice(baseUrl.length)}`);
    const headers = { ...init.headers, authorization: `Bearer ${device.token}`, connection: 'close' };
    const send = () => fetch(url.replace(baseUrl, device.server.url), { ...init, headers });
    return device.network ? device.network(send, init) : send();
  });
  const whileStopped = vi.fn((_, work) => work());
  const context = {
    store: tab,
    markers: device.markers,
    baseUrl,
    http,
    failures: new Map(),
    installer: { ...tab, loadCatalogs: async () => ({ checkForUpdates: device.checkForUpdates }) },
    whileStopped,
    toast: tab.toast,
  };
  return Object.assign(device, { context });
}

/** Starts a server, and returns two browsers that are signed in to one account and share a card of `note`. */
export async function startPair(options?) {
  const server = await startTestServer(options);
  const user = await server.addUser('user');
  const [laptop, phone] = [await openDevice(server, 'laptop'), await openDevice(server, 'phone')];
  const card = await laptop.addWidget('note');
  await laptop.signIn(user);
  await phone.signIn(user);
  return { server, user, laptop, phone, card };
}

/** Lets each device send its changes and receive the others'. */
export async function settle(...devices) {
  for (const device of [...devices, ...devices]) await device.sync();
}

/** Returns each entry of the account's history, with the texts that restoring it would bring back. */
export async function readHistory(server, { token }, path = '/history') {
  const { entries } = (await server.request('GET', path, { token })).body;
  const read = async (entry) => {
    const { differences } = (await server.request('GET', `/history/${entry.id}`, { token })).body;
    return { ...entry, texts: differences.flatMap(({ text }) => text ?? []) };
  };
  return Promise.all(entries.map(read));
}

export const loseReply = (send) => send().then(() => Promise.reject(new TypeError('Failed to fetch')));
export const offline = () => Promise.reject(new TypeError('Failed to fetch'));
