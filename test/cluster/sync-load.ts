import { signal as createSignal } from '@preact/signals';
import { expect, vi } from 'vitest';
import { startScheduler } from '../../src/sync/scheduler.ts';
import { share } from '../server/shares/family.ts';
import { loseReply, openDevice } from '../sync/devices.ts';
import type { Cluster } from './cluster.ts';
import {
  createLifetime,
  eventually,
  repeat,
  sendUntilAnswered,
  type Workload,
  waitForProgress,
} from './load.ts';

const DEVICES_PER_PERSON = 3;
const WRITE_PAUSE_MS = 1500;
const SCRIPT_PAUSE_MS = 700;
const LISTS_PER_CARD = 20;
const LOST_REPLY_INTERVAL = 25;

/** Lets the browser's code reach nginx. A socket's address names its device, and `tokens` has each one's token. */
export function stubBrowser(cluster: Cluster, tokens: Map<string, string>): void {
  vi.stubGlobal('fetch', (url, { headers: { connection: _, ...headers }, ...init }) =>
    cluster.send(url, { ...init, headers }),
  );
  vi.stubGlobal('WebSocket', function connect(url: string) {
    const { hostname, pathname, search } = new URL(url);
    return cluster.connect(pathname.replace('/api/v1', '') + search, tokens.get(hostname));
  });
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('document', { addEventListener() {} });
  vi.stubGlobal('addEventListener', () => {});
  vi.stubGlobal('reportError', console.error);
}

/**
 * Each person's devices add items to a card of their own and to one that all share, with the browser's store, merging,
 * scheduler and socket. A script of theirs writes through the data route.
 */
export async function startSyncLoad(
  cluster: Cluster,
  people,
  tokens,
  signal: AbortSignal,
): Promise<Workload> {
  const [first, ...others] = people;
  for (const person of people) {
    person.ownCard = await person.device.addWidget('notes');
    await person.sync();
  }
  first.card = await first.device.addWidget('list');
  for (const person of others) await share(first, person);

  const lifetime = createLifetime();
  const shared = {};
  const devices = [];
  const scripts = [];
  for (const person of people) {
    const own = {};
    for (let index = 0; index < DEVICES_PER_PERSON; index++) {
      const name = `${person.name}-${index}`;
      const device = await openDevice(cluster, name);
      await device.signIn(person);
      tokens.set(`${name}.test`, device.token);
      const cards = [
        { space: await device.data.open('notes', person.ownCard), expected: own },
        { space: await device.data.open('list', person.card), expected: shared },
      ];
      devices.push({ name, cards, ...keepSyncing(device, person, lifetime) });
    }
    scripts.push(
      repeat(signal, SCRIPT_PAUSE_MS, async (count) => {
        await sendUntilAnswered(cluster, 'PUT', `/data/notes/script-${count}`, {
          token: person.token,
          body: [count],
        });
        own[`script-${count}`] = [count];
      }),
    );
  }
  const writers = devices.map(({ name, cards }) =>
    repeat(signal, WRITE_PAUSE_MS, async (count) => {
      const { space, expected } = cards[count % 3 === 0 ? 1 : 0];
      const [key, item] = [`items-${Math.floor(count / LISTS_PER_CARD)}`, `${name} ${count}`];
      space.write(key, JSON.stringify([...JSON.parse(space.values.get(key) ?? '[]'), item]));
      expected[key] = [...(expected[key] ?? []), item];
    }),
  );

  const sortLists = (entries) => Object.fromEntries(entries.map(([key, items]) => [key, items.toSorted()]));
  return {
    async recover() {
      await waitForProgress(scripts);
      const counts = devices.map(({ countReplies }) => countReplies());
      await eventually(() => {
        for (const [index, { countReplies }] of devices.entries())
          expect(countReplies()).toBeGreaterThan(counts[index]);
      });
    },
    // Nothing here asks a device to sync. Its socket and its retries have to bring it all.
    async verify() {
      await Promise.all([...scripts, ...writers].map(({ done }) => done));
      await eventually(() => {
        for (const { name, cards, status } of devices) {
          expect(status.value, name).toMatchObject({ state: 'synced', pending: 0 });
          for (const { space, expected } of cards) {
            const stored = [...space.values].map(([key, text]) => [key, JSON.parse(text)]);
            expect(sortLists(stored), name).toEqual(sortLists(Object.entries(expected)));
          }
        }
      });
    },
  };
}

/** Starts the scheduler, on a network that now and then loses the reply to a push. */
function keepSyncing(device, user, signal: AbortSignal) {
  let [pushes, replies] = [0, 0];
  device.network = async (send, { body }) => {
    if (String(body).includes('"push"') && ++pushes % LOST_REPLY_INTERVAL === 5) return loseReply(send);
    const response = await send();
    if (response.ok) replies++;
    return response;
  };
  const status = createSignal({ state: 'syncing', pending: 0 });
  startScheduler(device.context, { user, status, refresh() {}, signal });
  return { status, countReplies: () => replies };
}
