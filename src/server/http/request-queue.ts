import type { EventEmitter } from 'node:events';

/** With more, a turn keeps sockets and timers waiting, and the garbage collector has to copy what the requests hold. */
const MAX_REQUESTS_PER_TURN = 200;
/** Requests wait for at most this many connections, so a flood of those cannot stop them. */
const MAX_SKIPPED_TURNS = 256;

/**
 * Returns a function that queues a request's handler. Each turn of the event loop runs a batch of them, in order,
 * unless `server` has accepted a connection in it. Node accepts only one in each turn, so if busy clients made every
 * turn long, those that are connecting would wait for minutes.
 */
export function createRequestQueue(server: EventEmitter): (handle: () => void) => void {
  const waiting: (() => void)[] = [];
  let isScheduled = false;
  let hasAccepted = false;
  let skippedTurns = 0;

  function schedule(): void {
    if (!isScheduled) setImmediate(endTurn);
    isScheduled = true;
  }

  function endTurn(): void {
    const skips = hasAccepted && skippedTurns < MAX_SKIPPED_TURNS;
    skippedTurns = skips ? skippedTurns + 1 : 0;
    hasAccepted = false;
    isScheduled = false;
    const batch = skips ? [] : waiting.splice(0, MAX_REQUESTS_PER_TURN);
    for (const handle of batch) handle();
    if (waiting.length > 0) schedule();
  }

  server.on('connection', () => {
    hasAccepted = true;
    schedule();
  });
  return (handle) => {
    waiting.push(handle);
    schedule();
  };
}
