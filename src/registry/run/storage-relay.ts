import type { StorageUpdate } from '../../sandbox/frame-contract.ts';
import type { GuestMessage } from '../../sandbox/protocol.ts';
import { watchSpace } from '../../services/helpers/watch-space.ts';
import type { Caller, ServiceHost } from '../../services/types.ts';
import type { Space } from '../../store/types.ts';

type StorageMessage = Extract<GuestMessage, { type: 'write' | 'read' | 'listening' }>;

/** A widget that draws with React saves its defaults a moment after it has mounted. */
const DEFAULTS_DELAY_MS = 100;

/** Keeps a frame's mirror of a space up to date. Returns the handler of the frame's messages about it. */
export function relayStorage(
  host: ServiceHost,
  caller: Caller,
  space: Space,
  send: (update: StorageUpdate) => void,
): (message: StorageMessage) => void {
  let ackedWrites = 0;
  let isListening = false;
  const watcher = watchSpace(host, { caller, name: caller.cardId, space, isListening: () => isListening });
  function sendValue(key: string, reportRead: boolean): void {
    send({
      key,
      text: space.values.get(key) ?? null,
      freeSpace: space.getFreeSpace(),
      ackedWrites,
      reportRead,
    });
  }
  space.onChange((key, _, remote) => sendValue(key, !!remote));

  function recordDefaults(): void {
    if (space.values.size > 0 && !caller.activity.inputAt && !host.server?.account)
      host.server?.recordDefaults(caller.cardId, [...space.values]).catch(reportError);
  }
  if (host.server && space.values.size === 0)
    void caller.mounted.then(() => setTimeout(recordDefaults, DEFAULTS_DELAY_MS));

  return (message) => {
    if (message.type === 'listening') isListening = true;
    else if (message.type === 'read') watcher.onRead(message.key, message.text ?? undefined);
    else {
      ackedWrites++;
      for (const { key, text } of message.writes) {
        const merged = watcher.merge(key, text ?? undefined);
        const isMerged = merged !== (text ?? undefined);
        if (!space.write(key, merged) || isMerged || !message.expectedToFit) sendValue(key, isMerged);
      }
    }
  };
}
