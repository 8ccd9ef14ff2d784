import { createRateLimiter } from '../common/rate-limit.ts';
import { type FrameOptions, openFrame, scriptOf } from './frame.ts';
import closeTracing from './guest/detailed-tracing.ts?guest';
import runtime from './guest/runtime.ts?guest';
import {
  type GuestMessage,
  type HostMessage,
  type InitData,
  type InitMessage,
  isGuestMessage,
} from './protocol.ts';
import { hadUnattributedFreeze, type KillReason, type Watched, watch } from './watchdog.ts';

/** The host's end of a line to a running bundle. */
export interface Connection {
  post(message: HostMessage): void;
  /** A frame turns opaque unless this is the colour scheme of its root. */
  setScheme(scheme: string): void;
  close(): void;
}

/** Why a frame is gone. After `reset` and `bystander` it did no wrong, and should be started again. */
export type DisconnectReason = KillReason | 'flooded' | 'reset';

interface SandboxOptions
  extends Pick<FrameOptions, 'title' | 'origins' | 'wrapperUrl' | 'background' | 'scheme'> {
  /** Resolves to what gives the first message, at the moment that it is sent; to nothing if it cannot start. */
  start: Promise<(() => InitData & { parts: string[] }) | undefined>;
  /** `pressed` is false if the browser says that the user has not just clicked or typed in this very frame. */
  receive(message: GuestMessage, pressed: boolean): void;
  onDisconnect(loss: DisconnectReason): void;
}

const MESSAGE_LIMIT = { burst: 20_000, refill: 2, intervalMs: 1 };
/** Our own tracing sends messages for every timer, so it is allowed ten times as many. */
const TRACING_LIMIT = { burst: 200_000, refill: 20, intervalMs: 1 };
/** How long a frame has to show that a refused navigation was not its own. */
const NAVIGATION_GRACE_MS = 1000;

type PortEvent = MessageEvent<unknown> & { userActivation?: UserActivation | null };

/** Runs a bundle in a frame, and passes on only messages that are well formed and not too many. */
export function connectSandbox(container: HTMLElement, options: SandboxOptions): Connection {
  const closing = new AbortController();
  const { signal } = closing;
  let port: MessagePort | undefined;
  let loads = 0;
  const mayTell = createRateLimiter(MESSAGE_LIMIT);
  const mayTrace = createRateLimiter(TRACING_LIMIT);
  const state: Watched = {
    started: false,
    inDialog: false,
    mayHaveLeft: false,
    // A frame in a container that is not in the document yet cannot answer.
    ping: () =>
      container.isConnected ? port?.postMessage({ type: 'ping' } satisfies HostMessage) : watching.heard(),
    drop: lose,
  };
  const watching = watch(state);

  function close(): void {
    closing.abort();
    watching.stop();
    port?.close();
  }

  function lose(loss: DisconnectReason): void {
    if (signal.aborted) return;
    close();
    options.onDisconnect(loss);
  }

  function receive({ data, userActivation }: PortEvent): void {
    const message = isGuestMessage(data) ? data : undefined;
    const isTrace = message?.type === 'busy' || message?.type === 'idle';
    if (!(isTrace ? mayTrace() : mayTell())) lose('flooded');
    if (signal.aborted) return;
    watching.heard();
    if (message?.type === 'busy') state.busySince = message.since;
    else if (message?.type === 'idle') state.busySince = undefined;
    else if (message?.type === 'dialog') state.inDialog = message.open;
    else if (message)
      options.receive(message, userActivation === undefined || userActivation?.isActive === true);
  }

  function navigated(url: string): void {
    if (signal.aborted) return;
    options.receive({ type: 'blocked', url }, false);
    lose('navigated');
  }

  const sandbox = openFrame(container, {
    ...options,
    signal,
    async onPort(offered) {
      const begin = await options.start;
      if (!begin || signal.aborted) return offered.close();
      const { parts, ...start } = begin();
      port = offered;
      port.addEventListener('message', () => sandbox.style.removeProperty('visibility'), { once: true });
      port.onmessage = receive;
      const script = scriptOf(runtime, hadUnattributedFreeze() ? [closeTracing, ...parts] : parts);
      port.postMessage({ ...start, script } satisfies InitMessage);
    },
    onReset: () => lose('reset'),
    onLoad() {
      state.mayHaveLeft = ++loads > 1;
      if (state.mayHaveLeft) state.ping();
    },
    onBlockedNavigation(url, certain) {
      if (certain) return navigated(url);
      // The frame that tried has loaded an error page, and answers no more.
      for (const times of [1, 3]) setTimeout(confirm, times * NAVIGATION_GRACE_MS);
      function confirm(): void {
        if (state.mayHaveLeft) setTimeout(() => state.mayHaveLeft && navigated(url), NAVIGATION_GRACE_MS);
      }
    },
  });
  // Until it first speaks it is empty, and painting that would hold up the frames that are starting.
  sandbox.style.visibility = 'hidden';
  return {
    post: (message) => port?.postMessage(message),
    setScheme(scheme) {
      sandbox.style.colorScheme = scheme;
    },
    close,
  };
}
