import type { StorageUpdate } from '../../sandbox/frame-contract.ts';
import type { GuestMessage } from '../../sandbox/protocol.ts';
import type { Space } from '../../store/types.ts';

/** Keeps a frame's mirror of a space up to date. Returns the handler of the frame's `write` messages. */
export function relayStorage(
  space: Space,
  send: (update: StorageUpdate) => void,
): (message: Extract<GuestMessage, { type: 'write' }>) => void {
  let ackedWrites = 0;
  function sendValue(key: string): void {
    send({ key, text: space.values.get(key) ?? null, freeSpace: space.getFreeSpace(), ackedWrites });
  }
  space.onChange(sendValue);
  return ({ writes, expectedToFit }) => {
    ackedWrites++;
    for (const { key, text } of writes) {
      const stored = space.write(key, text ?? undefined);
      if (!stored || !expectedToFit) sendValue(key);
    }
  };
}
