import type { Stored, Write } from '../../sandbox/protocol.ts';
import type { Space } from '../../store/types.ts';

/** Keeps a frame's copy of a space in step with it. Gives what takes the frame's `write` messages. */
export function relayStorage(
  space: Space,
  send: (stored: Stored) => void,
): (writes: Write[], expectedToFit: boolean) => void {
  let heard = 0;
  const tell = (key: string): void => send([key, space.values.get(key) ?? null, space.freeSpace(), heard]);
  space.onChange(tell);
  return (writes, expectedToFit) => {
    heard++;
    for (const [key, text] of writes) if (!space.write(key, text ?? undefined) || !expectedToFit) tell(key);
  };
}
