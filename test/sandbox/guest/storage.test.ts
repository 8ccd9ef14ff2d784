import { expect, test, vi } from 'vitest';
import { createGuestRpc } from '../../../src/sandbox/guest/rpc.ts';
import { createMirror, createStorage } from '../../../src/sandbox/guest/storage.ts';

function open(stored = {}, freeSpace = 1_000_000) {
  const sent = [];
  const rpc = createGuestRpc((message) => sent.push(message));
  const storage = createStorage(
    rpc,
    createMirror(rpc, { stored: new Map(Object.entries(stored)), freeSpace }),
  );
  return { storage, sent, rpc };
}

test('returns null for what is unset or corrupt, and a copy of the rest', () => {
  const { storage } = open({ bad: '{', list: '[1]' });
  storage.get('list').push(2);
  expect([storage.get('none'), storage.get('bad'), storage.get('list')]).toEqual([null, null, [1]]);
});

test('keeps the old value when the quota is full, and notifies the host', () => {
  const { storage, sent } = open({ note: '"old"' }, 3);
  expect(storage.set('note', 'a much longer one')).toBe(false);
  expect(storage.get('note')).toBe('old');
  expect(sent).toEqual([
    { type: 'write', writes: [{ key: 'note', text: '"a much longer one"' }], expectedToFit: false },
  ]);
  expect(storage.set('note', 'new')).toBe(true);
});

test('sends a burst of writes in few messages, and loses none', async () => {
  const { storage, sent } = open();
  for (let n = 0; n < 5000; n++) storage.set(`key${n % 1000}`, n);
  await Promise.resolve();
  expect(sent).toHaveLength(2);
  const arrived = new Map(sent.flatMap(({ writes }) => writes.map(({ key, text }) => [key, text])));
  expect([arrived.size, arrived.get('key0')]).toEqual([1000, '4000']);
});

test('reports a value that is not JSON', () => {
  const { storage, sent } = open();
  expect(storage.set('n', 1n)).toBe(false);
  expect(sent[0].type).toBe('error');
});

test("reports another tab's write, even if another listener throws", () => {
  const { storage, rpc } = open();
  const listener = vi.fn();
  storage.onChange(() => {
    throw new Error('broken');
  });
  storage.onChange(listener);
  rpc.receive({
    type: 'event',
    name: 'frame.storage',
    data: { key: 'n', text: '7', freeSpace: 100, ackedWrites: 0 },
  });
  expect([listener.mock.calls, storage.get('n')]).toEqual([[['n']], 7]);
});

test('clear leaves what localStorage holds', () => {
  const { storage, sent } = open({ own: '1', 'localStorage:other': '"1"' });
  storage.clear();
  expect(sent).toEqual([{ type: 'write', writes: [{ key: 'own', text: null }], expectedToFit: true }]);
});
