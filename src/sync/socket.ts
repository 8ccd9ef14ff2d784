import { onAbort } from '../common/abort.ts';
import { tryParseJson } from '../common/json.ts';
import type { SocketMessage } from '../protocol/sync.ts';

interface SocketEvents<Message> {
  /** `isFirst` is true for the message that greets a new connection. */
  onMessage(message: Message, isFirst: boolean): void;
  /** Also called for each attempt that fails. */
  onClose?(): void;
}

const MIN_RETRY_MS = 500;
const MAX_RETRY_MS = 15_000;

/** Keeps a socket open until `signal` aborts. Returns a function that replaces it at once, as after a sleep. */
export function keepSocketOpen<Message = SocketMessage>(
  getUrl: () => string,
  events: SocketEvents<Message>,
  signal: AbortSignal,
): () => void {
  let socket: WebSocket | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let retryMs = MIN_RETRY_MS;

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
    socket.onmessage = ({ data }) => {
      retryMs = MIN_RETRY_MS;
      events.onMessage(Object(tryParseJson(data)), isFirst);
      isFirst = false;
    };
    socket.onclose = () => {
      // The delay is spread out, so that a restarted server does not get every device at once.
      timer = setTimeout(connect, retryMs * (0.5 + Math.random() / 2));
      retryMs = Math.min(MAX_RETRY_MS, retryMs * 2);
      events.onClose?.();
    };
  }

  onAbort(signal, close);
  connect();
  return connect;
}
