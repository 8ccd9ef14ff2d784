import type { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';

/** Requests wait for at most this many connections, so a flood of those cannot stop them. */
const MAX_CONNECTIONS_PER_PAUSE = 256;

/**
 * Returns a function that runs a request's handler at once or, while `server` is accepting connections, after that.
 *
 * Node accepts only one connection in each turn of the event loop. Busy clients make the turns long, so without the
 * pause those that are connecting would wait for minutes.
 */
export function acceptConnectionsFirst(server: EventEmitter): (handle: () => void) => void {
  let waiting: (() => void)[] | undefined;
  let accepted = 0;

  async function pause(): Promise<void> {
    waiting = [];
    // This turn has had its connection. The first turn without one shows that no other is waiting.
    await setImmediate();
    let before: number;
    do {
      before = accepted;
      await setImmediate();
    } while (accepted > before && accepted < MAX_CONNECTIONS_PER_PAUSE);
    const handlers = waiting;
    [waiting, accepted] = [undefined, 0];
    for (const handle of handlers) handle();
  }

  server.on('connection', () => {
    accepted++;
    if (!waiting) void pause();
  });
  return (handle) => (waiting ? void waiting.push(handle) : handle());
}
