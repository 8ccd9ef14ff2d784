import { onAbort } from '../common/abort.ts';
import { tryParseJson } from '../common/json.ts';
import type { SocketMessage } from '../protocol/sync.ts';

interface SocketEvents<Message> {
  /** `isFirst` is true for the message that greets a new connection. */
  onMessage(message: Message, isFirst: boolean): void;
  /** Called when an attempt fails, or the server refuses the session. Any other close only leads to the next attempt. */
  onFailure?(): void;
}

const MIN_DELAY_MS = 250;
/** Each delay is random within a window, so that the devices of a node that has stopped do not all come at once. */
const FIRST_WINDOW_MS = 5000;
const MAX_WINDOW_MS = 15_000;
/** Every socket is greeted. One that a proxy has passed to a frozen node would wait for minutes. */
const GREETING_TIMEOUT_MS = 20_000;
const REVOKED_CODE = 4401;

/** Keeps a socket open until `signal` aborts. Returns a function that replaces it at once, as after a sleep. */
export function keepSocketOpen<Message = SocketMessage>(
  getUrl: () => string,
  events: SocketEvents<Message>,
  signal: AbortSignal,
): () => void {
  let socket: WebSocket | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let windowMs = FIRST_WINDOW_MS;

  function close(): void {
    clearTimeout(timer);
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
  }

  function connect(): void {
    close();
    if (signal.aborted) return;
    let isFirst = true;
    socket = new WebSocket(getUrl().replace(/^http/, 'ws'));
    timer = setTimeout(retryLater, GREETING_TIMEOUT_MS, true);
    socket.onmessage = ({ data }) => {
      clearTimeout(timer);
      windowMs = FIRST_WINDOW_MS;
      events.onMessage(Object(tryParseJson(data)), isFirst);
      isFirst = false;
    };
    socket.onclose = ({ code }) => retryLater(isFirst || code === REVOKED_CODE);
  }

  function retryLater(hasFailed: boolean): void {
    close();
    timer = setTimeout(connect, MIN_DELAY_MS + Math.random() * (windowMs - MIN_DELAY_MS));
    windowMs = Math.min(MAX_WINDOW_MS, windowMs * 2);
    if (hasFailed) events.onFailure?.();
  }

  onAbort(signal, close);
  connect();
  return connect;
}
