import fc from 'fast-check';
import { expect, it } from 'vitest';
import { relayStorage } from '../../../src/registry/run/storage-relay.ts';
import { createGuestRpc } from '../../../src/sandbox/guest/rpc.ts';
import { createMirror } from '../../../src/sandbox/guest/storage.ts';
import { newProfile, openTab } from '../../store/browser.ts';

/** A frame's mirror and the host's space. Messages between them are queued until the test delivers them. */
async function connect() {
  const tab = await openTab();
  const [space, elsewhere] = [
    await tab.data.open('note', 'odd/note'),
    await tab.data.open('note', 'odd/note'),
  ];
  const [toHost, toFrame] = [[], []];
  const rpc = createGuestRpc((message) => toHost.push(message));
  const mirror = createMirror(rpc, { stored: new Map(), freeSpace: space.getFreeSpace() });
  const write = relayStorage({}, {}, space, (data) =>
    toFrame.push({ type: 'event', name: 'frame.storage', data }),
  );
  function deliverToHost() {
    const message = toHost.shift();
    if (message) write(message);
    return Boolean(message);
  }
  function deliverToFrame() {
    const message = toFrame.shift();
    if (message) rpc.receive(message);
    return Boolean(message);
  }
  return { space, elsewhere, mirror, deliverToHost, deliverToFrame };
}

it('leaves the frame with the stored value, however its writes cross those from elsewhere', async () => {
  const step = fc.tuple(
    fc.constantFrom('frame', 'elsewhere', 'deliverToHost', 'deliverToFrame'),
    fc.constantFrom('a', 'b'),
    fc.constantFrom('1', '2', '3', null),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
      await newProfile();
      const connection = await connect();
      for (const [action, key, text] of steps) {
        if (action === 'frame') connection.mirror.write(key, text);
        else if (action === 'elsewhere') connection.elsewhere.write(key, text ?? undefined);
        else connection[action]();
        await Promise.resolve();
      }
      while (connection.deliverToHost() || connection.deliverToFrame());
      expect(connection.mirror.texts).toEqual(connection.space.values);
    }),
    { seed: 1, numRuns: 150 },
  );
});

it("restores the frame's old value when another card has used up the quota", async () => {
  const { space, elsewhere, mirror, deliverToHost, deliverToFrame } = await connect();
  mirror.write('text', 'old');
  await Promise.resolve();
  deliverToHost();
  elsewhere.write('big', 'x'.repeat(space.getFreeSpace() - 10));
  mirror.write('text', 'a much longer text');
  while (deliverToHost() || deliverToFrame());
  expect([mirror.texts.get('text'), space.values.get('text')]).toEqual(['old', 'old']);
});
