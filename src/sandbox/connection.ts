import { createRateLimiter } from '../common/rate-limit.ts';
import { joinGuestScripts } from './bootstrap.ts';
import { type FrameOptions, openFrame } from './frame.ts';
import detailedTracing from './guest/detailed-tracing.ts?guest';
import runtime from './guest/runtime.ts?guest';
import {
  BUNDLE_URL,
  type GuestMessage,
  type HostMessage,
  type InitData,
  type InitMessage,
  isGuestMessage,
} from './protocol.ts';
import { hideUntilStarted } from './reveal.ts';
import { hadUnattributedFreeze, type KillReason, type WatchedFrame, watchFrame } from './watchdog.ts';

/** The host's end of the connection to a running bundle. */
export interface Connection {
  post(message: HostMessage): void;
  /**
   * Sets the iframe's colour scheme. The browser makes a frame opaque unless this matches its root element's.
   */
  setScheme(scheme: string): void;
  close(): void;
}

/** Why a frame was removed. After `reset` and `sharedProcess` it was not at fault, and should be restarted. */
export type DisconnectReason = KillReason | 'flooded' | 'reset';

interface SandboxOptions
  extends Pick<FrameOptions, 'title' | 'origins' | 'frameUrl' | 'needsUrl' | 'background' | 'scheme'> {
  /**
   * Resolves to a function that builds the first message as it is sent, or to `undefined` if the bundle
   * cannot start.
   */
  ready: Promise<(() => InitData & { scripts: string[] }) | undefined>;
  /** `pressed` is false if the browser says that the user has not just clicked or typed in this very frame. */
  receive(message: GuestMessage, pressed: boolean): void;
  onDisconnect(reason: DisconnectReason): void;
  /**
   * The frame navigated to one of the bundle's own URLs, and has lost its code. The URL may be relative to that of
   * the current page, so an empty one is a reload.
   */
  onNavigate(url: string): void;
}

const MESSAGE_LIMIT = { burst: 20_000, refill: 2, intervalMs: 1 };
/** Our own tracing sends messages for every timer, so it is allowed ten times as many. */
const TRACING_LIMIT = { burst: 200_000, refill: 20, intervalMs: 1 };
/** How long a frame has to show, by sending a message, that a blocked navigation was another frame's. */
const NAVIGATION_GRACE_MS = 1000;

/** How long the last messages of a frame that has navigated are given to arrive. */
const LAST_MESSAGES_MS = 100;

type PortEvent = MessageEvent<unknown> & { userActivation?: UserActivation | null };

/** Runs a bundle in a frame, and passes on only the messages that are well formed and within the rate limit. */
export function connectSandbox(container: HTMLElement, options: SandboxOptions): Connection {
  const controller = new AbortController();
  const { signal } = controller;
  let port: MessagePort | undefined;
  let loads = 0;
  let hasUrl = false;
  const allowMessage = createRateLimiter(MESSAGE_LIMIT);
  const allowTrace = createRateLimiter(TRACING_LIMIT);
  const state: WatchedFrame = {
    started: false,
    inDialog: false,
    mayHaveNavigated: false,
    // A frame in a container that is not in the document yet cannot answer.
    ping() {
      if (container.isConnected) port?.postMessage({ type: 'ping' } satisfies HostMessage);
      else watcher.markAlive();
    },
    kill: disconnect,
  };
  const watcher = watchFrame(state);

  function close(): void {
    controller.abort();
    watcher.stop();
    port?.close();
  }

  function disconnect(reason: DisconnectReason): void {
    if (signal.aborted) return;
    close();
    options.onDisconnect(reason);
  }

  function receive({ data, userActivation }: PortEvent): void {
    const message = isGuestMessage(data) ? data : undefined;
    const isTrace = message?.type === 'busy' || message?.type === 'idle';
    if (!(isTrace ? allowTrace() : allowMessage())) disconnect('flooded');
    if (signal.aborted) return;
    watcher.markAlive();
    if (message?.type === 'busy') state.busySince = message.since;
    else if (message?.type === 'idle') state.busySince = undefined;
    else if (message?.type === 'dialog') state.inDialog = message.open;
    else if (message)
      options.receive(message, userActivation === undefined || userActivation?.isActive === true);
  }

  function onNavigated(url: string): void {
    if (signal.aborted) return;
    options.receive({ type: 'blocked', url }, false);
    disconnect('navigated');
  }

  /** Browsers hide the path of another origin's URL, so that of a `srcdoc` frame is seldom known. */
  const isOwnUrl = (url: string): boolean =>
    url.startsWith(hasUrl ? `${location.origin}/` : BUNDLE_URL) && url !== BUNDLE_URL;

  /** In WebKit, every page has the path of `frameUrl`, so only the query of such a URL has a meaning. */
  function toPageReference(url: string): string {
    const { pathname, search } = new URL(url);
    const isFramePage = hasUrl && pathname === new URL(options.frameUrl ?? '', document.baseURI).pathname;
    return isFramePage ? search : url;
  }

  function onNavigatedToUnknownPage(): void {
    const message =
      'This browser does not say where a script sent `location`, so the page was reloaded. Use a link to go to another page.';
    options.receive({ type: 'error', message, stack: '' }, false);
    onNavigatedWithinBundle('');
  }

  function onNavigatedWithinBundle(url: string): void {
    // The frame now shows the browser's error page.
    sandbox.style.opacity = '0';
    setTimeout(() => {
      if (!signal.aborted) options.onNavigate(url);
    }, LAST_MESSAGES_MS);
  }

  const sandbox = openFrame(container, {
    ...options,
    signal,
    async onPort(offeredPort, policy) {
      hasUrl = policy !== undefined;
      const createInitData = await options.ready;
      if (!createInitData || signal.aborted) return offeredPort.close();
      const { scripts, ...initData } = createInitData();
      port = offeredPort;
      port.addEventListener('message', markStarted, { once: true });
      port.onmessage = receive;
      const script = joinGuestScripts(
        runtime,
        hadUnattributedFreeze() ? [detailedTracing, ...scripts] : scripts,
      );
      port.postMessage({ ...initData, script, policy } satisfies InitMessage);
    },
    onReset: () => disconnect('reset'),
    onLoad() {
      state.mayHaveNavigated = ++loads > 1;
      if (state.mayHaveNavigated) state.ping();
    },
    onBlockedNavigation(url, certain) {
      // Firefox reports only the origin.
      if (certain && hasUrl && url === location.origin) return onNavigatedToUnknownPage();
      if (certain) return isOwnUrl(url) ? onNavigatedWithinBundle(toPageReference(url)) : onNavigated(url);
      // The frame that navigated has loaded an error page, so it sends no more messages.
      for (const times of [1, 3]) setTimeout(checkNavigation, times * NAVIGATION_GRACE_MS);
      function checkNavigation(): void {
        if (!state.mayHaveNavigated) return;
        setTimeout(() => {
          if (state.mayHaveNavigated) onNavigated(url);
        }, NAVIGATION_GRACE_MS);
      }
    },
  });
  const markStarted = hideUntilStarted(sandbox, signal);
  return {
    post: (message) => port?.postMessage(message),
    setScheme(scheme) {
      sandbox.style.colorScheme = scheme;
    },
    close,
  };
}
