import { signal as createSignal } from '@preact/signals';
import { expect } from 'vitest';
import { openSocket } from '../../src/services/social/socket.ts';
import { keepSocketOpen } from '../../src/sync/socket.ts';
import type { Cluster } from './cluster.ts';
import {
  createLifetime,
  eventually,
  repeat,
  sendUntilAnswered,
  type Workload,
  waitForProgress,
} from './load.ts';

const LISTENERS_PER_PERSON = 3;
const PAUSE_MS = 700;

/** Each person writes in a room, to the next person and in the feed, while the browser's socket code listens. */
export async function startSocialLoad(
  cluster: Cluster,
  people,
  tokens,
  signal: AbortSignal,
): Promise<Workload> {
  const lifetime = createLifetime();
  const listeners = people.flatMap((person) => {
    tokens.set(`${person.name}.test`, person.token);
    return Array.from({ length: LISTENERS_PER_PERSON }, () => listen(person, lifetime));
  });
  await eventually(() => expect(listeners.every(({ socket }) => socket.hasConnected())).toBe(true));

  const acknowledged = [];
  const writers = people.map(({ name, token }, index) =>
    repeat(signal, PAUSE_MS, async (count) => {
      const [path, target] = [
        ['/social/messages', { room: 'global' }],
        ['/social/messages', { userId: people[(index + 1) % people.length].id }],
        ['/social/posts', { audience: 'public' }],
      ][count % 3];
      const body = { ...target, text: `${name} ${count}`, clientId: `item-${count}` };
      // Every fourth is sent to two nodes at once, as when a client gives up on a request that is still under way.
      const copies = Array.from({ length: count % 4 === 0 ? 2 : 1 }, () =>
        sendUntilAnswered(cluster, 'POST', path, { token, body }),
      );
      acknowledged.push(...new Set((await Promise.all(copies)).map(({ id }) => id)));
    }),
  );

  return {
    recover: () => waitForProgress(writers),
    async verify() {
      await Promise.all(writers.map(({ done }) => done));
      const items = await cluster.query('select * from social_items order by position');
      expect(items.map(({ id }) => id).sort()).toEqual(acknowledged.sort());
      expect(items).toHaveLength(writers.reduce((sum, { count }) => sum + count, 0));
      for (const { person, heard } of listeners) {
        const visible = items.filter(
          ({ audience, author_id, recipient_id }) =>
            audience !== 'direct' || [author_id, recipient_id].includes(person.id),
        );
        await eventually(() => expect(heard, person.name).toEqual(visible.map(({ id }) => id)));
      }
    },
  };
}

function listen(person, signal: AbortSignal) {
  const heard = [];
  const client = {
    status: createSignal({ state: 'synced' }),
    listen: (getPath, onMessage) =>
      keepSocketOpen(() => `http://${person.name}.test/api/v1${getPath()}`, { onMessage }, signal),
  };
  function onEvent({ type, message, post }): void {
    if (type !== 'presence') heard.push((message ?? post)?.id ?? type);
  }
  return {
    person,
    heard,
    socket: openSocket(client, { onEvent, onConnect() {}, getRooms: () => [], signal }),
  };
}
