import { randomId } from '../common/random-id.ts';
import { createBootstrap, HANDSHAKE } from './bootstrap.ts';
import { areFramesRestricted } from './frame-restriction.ts';
import { canLoadFrameUrl, loadFrameUrl } from './frame-url.ts';
import { addPolicy, createFramePolicy, createPolicy, SANDBOX_FLAGS } from './policy.ts';

export interface FrameOptions {
  title: string;
  origins: readonly string[];
  /** The site's `frame.html`. A wrapper that is loaded from it does not inherit this page's policy. */
  frameUrl?: string;
  /** Whether to load the sandbox from `frameUrl` too, where that is possible, so that it has a real URL. */
  needsUrl: boolean;
  /** The CSS background behind a bundle that paints none. */
  background?: string;
  scheme: string;
  /** Aborting it removes the frame. */
  signal: AbortSignal;
  /** `policy` is given for a frame with a real URL, which must apply it before it runs anything. */
  onPort(port: MessagePort, policy?: string): void;
  /** The frame reloaded itself, or was moved in the DOM, and has lost its code. */
  onReset(): void;
  /** A document finished loading in the frame: ours, or one that the frame navigated to. */
  onLoad(): void;
  /** A navigation was blocked. Unless `certain` is true, it may have been another frame's. */
  onBlockedNavigation(url: string, certain: boolean): void;
}

const FILL_STYLE = 'display:block;width:100%;height:100%;border:0;margin:0;';

/**
 * Adds a sandboxed frame to `container`, and returns it. A frame can send a request by navigating itself, and
 * only its parent's `frame-src` can block that. So a wrapper frame goes in between, unless the page has a
 * suitable policy. A frame with a real URL always has one, because only the wrapper learns where it tried to go.
 */
export function openFrame(container: HTMLElement, options: FrameOptions): HTMLIFrameElement {
  const { frameUrl, origins, signal } = options;
  const policy = createPolicy(origins);
  const token = randomId();
  const srcdoc = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}">${createBootstrap(token)}`;
  const sandbox = createFrame(
    options,
    `color-scheme:${options.scheme};background:${options.background ?? 'none'}`,
  );
  sandbox.setAttribute('sandbox', SANDBOX_FLAGS);
  // A click anywhere on the desktop then lets an alarm ring.
  sandbox.allow = 'autoplay *';
  sandbox.referrerPolicy = 'no-referrer';
  sandbox.onload = options.onLoad;
  const url = options.needsUrl && frameUrl && canLoadFrameUrl(frameUrl, origins) ? frameUrl : undefined;
  const pagePolicyFits = areFramesRestricted() && origins.length === 0;
  if (pagePolicyFits && !url) {
    sandbox.srcdoc = srcdoc;
    listen(window, sandbox, token, options);
    return container.appendChild(sandbox);
  }

  openWrapper(container, pagePolicyFits ? undefined : frameUrl, options, (wrapperWindow) => {
    const wrapperDocument = wrapperWindow.document;
    function loadSrcdoc(): void {
      sandbox.remove();
      sandbox.removeAttribute('src');
      addPolicy(wrapperDocument, policy);
      sandbox.srcdoc = srcdoc;
      wrapperDocument.body.append(sandbox);
    }
    let markLoaded = (): void => {};
    function onPort(port: MessagePort): void {
      markLoaded();
      const hasUrl = !sandbox.srcdoc;
      // Policies add up, so from here on the frame cannot even go back to its own URL.
      if (hasUrl) addPolicy(wrapperDocument, policy);
      options.onPort(port, hasUrl ? policy : undefined);
    }
    listen(wrapperWindow, sandbox, token, { ...options, onPort });
    if (!url) return loadSrcdoc();
    addPolicy(wrapperDocument, createFramePolicy(url, origins));
    markLoaded = loadFrameUrl(sandbox, url, loadSrcdoc, signal);
    wrapperDocument.body.append(sandbox);
  });
  return sandbox;
}

function openWrapper(
  container: HTMLElement,
  url: string | undefined,
  options: FrameOptions,
  onReady: (wrapperWindow: Window) => void,
): void {
  const wrapper = createFrame(options, 'color-scheme:light');
  if (url) wrapper.src = url;
  let initialized = false;
  wrapper.onload = () => {
    const wrapperWindow = wrapper.contentWindow;
    if (!wrapperWindow) return;
    if (initialized) return options.onReset();
    initialized = true;
    const { body, documentElement } = wrapperWindow.document;
    for (const element of [documentElement, body]) element.style.cssText = `${FILL_STYLE}overflow:hidden`;
    onReady(wrapperWindow);
  };
  container.append(wrapper);
}

function createFrame({ title, signal }: FrameOptions, style: string): HTMLIFrameElement {
  const frame = Object.assign(document.createElement('iframe'), { title });
  frame.style.cssText = FILL_STYLE + style;
  signal.addEventListener('abort', () => frame.remove());
  return frame;
}

/**
 * By the message that each frame sends. The frames share one listener, because with a listener per frame, 100
 * frames would cause 10,000 calls.
 */
const handshakes = new Map<string, { sandbox: HTMLIFrameElement; onPort(port: MessagePort): void }>();

/**
 * A `srcdoc` frame is known by its token, which it sends before any bundle's code has run in it. Only a frame from
 * `frame.html`, which has none, is known by its window: the first use of a frame's window takes milliseconds.
 */
function onMessage(event: MessageEvent): void {
  const { data } = event;
  const [port] = event.ports;
  if (!port) return;
  if (data !== HANDSHAKE) handshakes.get(data)?.onPort(port);
  else {
    for (const { sandbox, onPort } of handshakes.values()) {
      if (!sandbox.srcdoc && event.source && sandbox.contentWindow === event.source) onPort(port);
    }
  }
}

function listen(parent: Window, sandbox: HTMLIFrameElement, token: string, options: FrameOptions): void {
  const { signal } = options;
  let connected = false;
  function onPort(port: MessagePort): void {
    if (connected) options.onReset();
    else options.onPort(port);
    connected = true;
  }
  handshakes.set(HANDSHAKE + token, { sandbox, onPort });
  signal.addEventListener('abort', () => {
    handshakes.delete(HANDSHAKE + token);
    if (handshakes.size === 0) removeEventListener('message', onMessage);
  });
  function onViolation({ effectiveDirective, blockedURI }: SecurityPolicyViolationEvent): void {
    if (effectiveDirective === 'frame-src') options.onBlockedNavigation(blockedURI, parent !== window);
  }
  parent.addEventListener('message', onMessage);
  parent.addEventListener('securitypolicyviolation', onViolation, { signal });
}
