import type { ErrorCode } from '../bundle/errors.ts';
import { allowance } from './allowance.ts';
import { type FrameOptions, openFrame } from './frame.ts';
import { type FrameStart, isToHost, type ToGuest, type ToHost } from './protocol.ts';
import { isSuspicious, type Watched, watch } from './watchdog.ts';

/** The host's end of a line to a running bundle. */
export interface Connection {
  post(message: ToGuest): void;
  setScheme(scheme: string): void;
  close(): void;
}

export interface SandboxOptions
  extends Pick<FrameOptions, 'title' | 'origins' | 'wrapperUrl' | 'background' | 'scheme'> {
  /** Gives the first message, at the moment that it is sent. */
  start(): Omit<FrameStart, 'suspected'>;
  receive(message: ToHost): void;
  /** The frame is gone. With no `code` it did no wrong, and should be started again after `delay`. */
  onLost(loss: { code: Extract<ErrorCode, 'hung' | 'navigated' | 'flooded'> } | { delay: number }): void;
}

const MESSAGES_AT_ONCE = 20_000;
const MESSAGES_A_SECOND = 2000;
/** Time for the browser to give up a frozen process, so that new frames do not join it. */
const AFTER_FREEZE = 1500;

/** Runs a bundle in a frame, and passes on only messages that are well formed and not too many. */
export function connectSandbox(container: HTMLElement, options: SandboxOptions): Connection {
  let port: MessagePort | undefined;
  let closed = false;
  const allowed = allowance(MESSAGES_AT_ONCE, MESSAGES_A_SECOND);
  const state: Watched = {
    started: false,
    mounted: false,
    inDialog: false,
    mayHaveLeft: false,
    // A frame in a container that is not in the document yet cannot answer.
    ping: () => (container.isConnected ? port?.postMessage(['ping']) : watching.heard()),
    drop: (why) => lose(why === 'bystander' ? { delay: AFTER_FREEZE } : { code: why }),
  };
  const watching = watch(state);

  function close(): void {
    closed = true;
    watching.stop();
    port?.close();
    frame.element.remove();
  }

  function lose(loss: Parameters<SandboxOptions['onLost']>[0]): void {
    if (closed) return;
    close();
    options.onLost(loss);
  }

  function receive({ data }: MessageEvent<unknown>): void {
    if (!allowed()) lose({ code: 'flooded' });
    if (closed) return;
    watching.heard();
    if (!isToHost(data)) return;
    if (data[0] === 'busy') state.busySince = data[1];
    else if (data[0] === 'idle') state.busySince = undefined;
    else if (data[0] === 'dialog') state.inDialog = data[1];
    else if (data[0] === 'mounted') state.mounted = true;
    options.receive(data);
  }

  const frame = openFrame(container, {
    ...options,
    onPort(offered) {
      if (closed) return offered.close();
      port = offered;
      port.onmessage = receive;
      port.postMessage({ ...options.start(), suspected: isSuspicious() });
    },
    onReset: () => lose({ delay: 100 }),
    onLoad() {
      state.mayHaveLeft = state.started;
    },
    onBlockedNavigation(url) {
      options.receive(['blocked', url]);
      lose({ code: 'navigated' });
    },
  });
  return { post: (message) => port?.postMessage(message), setScheme: frame.setScheme, close };
}
