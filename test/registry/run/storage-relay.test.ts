import fc from 'fast-check';
import { expect, it } from 'vitest';
import { relayStorage } from '../../../src/registry/run/storage-relay.ts';
import { createGuestRpc } from '../../../src/sandbox/guest/rpc.ts';
import { createMirror } from '../../../src/sandbox/guest/storage.ts';
import { newProfile, openTab } from '../../store/browser.ts';

/** A frame's copy and its host's space, with the messages between them held until they are delivered. */
async function connect() {
  const tab = await openTab();
  const [space, elsewhere] = [
    await tab.data.open('note', 'odd/note'),
    await tab.data.open('note', 'odd/note'),
  ];
  const [toHost, toFrame] = [[], []];
  const link = createGuestRpc((message) => toHost.push(message));
  const mirror = createMirror(link, { stored: new Map(), freeSpace: space.freeSpace() });
  const write = relayStorage(space, (data) => toFrame.push({ type: 'event', name: 'frame.storage', data }));
  const reachHost = () => toHost.length > 0 && (write(toHost.shift()) ?? true);
  const reachFrame = () => toFrame.length > 0 && (link.receive(toFrame.shift()) ?? true);
  return { space, elsewhere, mirror, reachHost, reachFrame };
}

it('leaves the frame with the stored value, however its writes cross those from elsewhere', async () => {
  const step = fc.tuple(
    fc.constantFrom('frame', 'elsewhere', 'reachHost', 'reachFrame'),
    fc.constantFrom('a', 'b'),
    fc.constantFrom('1', '2', '3', null),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
      await newProfile();
      const line = await connect();
      for (const [what, key, text] of steps) {
        if (what === 'frame') line.mirror.write(key, text);
        else if (what === 'elsewhere') line.elsewhere.write(key, text ?? undefined);
        else line[what]();
        await Promise.resolve();
      }
      while (line.reachHost() || line.reachFrame());
      expect(line.mirror.texts).toEqual(line.space.values);
    }),
    { seed: 1, numRuns: 150 },
  );
});

it('gives the frame its old value back when another copy has used up the room', async () => {
  const { space, elsewhere, mirror, reachHost, reachFrame } = await connect();
  mirror.write('text', 'old');
  await Promise.resolve();
  reachHost();
  elsewhere.write('big', 'x'.repeat(space.freeSpace() - 10));
  mirror.write('text', 'a much longer text');
  while (reachHost() || reachFrame());
  expect([mirror.texts.get('text'), space.values.get('text')]).toEqual(['old', 'old']);
});
