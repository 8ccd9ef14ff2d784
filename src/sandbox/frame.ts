import { areFramesRestricted } from './frame-restriction.ts';
import { createPolicy, SANDBOX_FLAGS } from './policy.ts';
import { BUNDLE_URL } from './protocol.ts';

export interface FrameOptions {
  title: string;
  origins: readonly string[];
  /** An empty page of this origin to wrap the sandbox in, so that it does not inherit this page's policy. */
  wrapperUrl?: string;
  /** The CSS background behind a bundle that paints none. */
  background?: string;
  scheme: string;
  /** Aborting it removes the frame. */
  signal: AbortSignal;
  onPort(port: MessagePort): void;
  /** The frame reloaded itself, or was moved in the DOM, and has lost its code. */
  onReset(): void;
  /** A document finished loading in the frame: ours, or one that the frame navigated to. */
  onLoad(): void;
  /** A navigation was blocked. Unless `certain` is true, it may have been another frame's. */
  onBlockedNavigation(url: string, certain: boolean): void;
}

const FILL_STYLE = 'display:block;width:100%;height:100%;border:0;margin:0;';

/**
 * Returns a frame's first markup, which sends the page a port and runs the script in the first reply. It uses
 * a script element because frames share the compiled code of identical scripts, but not of `Function` or
 * `eval`.
 */
const createBootstrap = (frameId: number): string => `<base href="${BUNDLE_URL}"><script>{
const { port1, port2 } = new MessageChannel();
port1.onmessage = ({ data }) => {
  const script = document.createElement('script');
  script.text = data.script;
  document.head.appendChild(script).remove();
  script.loaders.shift()()(port1, data, script.loaders);
};
parent.postMessage(${frameId}, '*', [port2]);
}</script>`;

let lastFrameId = 0;

/**
 * Joins the runtime and the other guest scripts into one script, which leaves a loader for each on its
 * element for the bootstrap. The build makes every guest script assign its default export to the variable
 * `guestScript`.
 */
export function joinGuestScripts(runtime: string, scripts: string[]): string {
  const loaders = [runtime, ...scripts].map(
    (source) => `function(guestScript){${source}\nreturn guestScript}`,
  );
  return `document.currentScript.loaders=[${loaders.join()}]`;
}

/**
 * Adds a sandboxed frame to `container`, and returns it. A frame can send a request by navigating itself, and
 * only its parent's `frame-src` can block that. So a wrapper frame goes in between, unless the page has a
 * suitable policy.
 */
export function openFrame(container: HTMLElement, options: FrameOptions): HTMLIFrameElement {
  const policy = createPolicy(options.origins);
  const frameId = ++lastFrameId;
  const sandbox = createFrame(
    options,
    `color-scheme:${options.scheme};background:${options.background ?? 'none'}`,
  );
  sandbox.setAttribute('sandbox', SANDBOX_FLAGS);
  sandbox.referrerPolicy = 'no-referrer';
  sandbox.srcdoc = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}">${createBootstrap(frameId)}`;
  sandbox.onload = options.onLoad;
  if (areFramesRestricted() && options.origins.length === 0) {
    listen(window, sandbox, frameId, options);
    return container.appendChild(sandbox);
  }

  const wrapper = createFrame(options, 'color-scheme:light');
  if (options.wrapperUrl) wrapper.src = options.wrapperUrl;
  let initialized = false;
  wrapper.onload = () => {
    const wrapperWindow = wrapper.contentWindow;
    if (!wrapperWindow) return;
    if (initialized) return options.onReset();
    initialized = true;
    const { head, body, documentElement } = wrapperWindow.document;
    head.append(
      Object.assign(document.createElement('meta'), {
        httpEquiv: 'Content-Security-Policy',
        content: policy,
      }),
    );
    for (const element of [documentElement, body]) element.style.cssText = `${FILL_STYLE}overflow:hidden`;
    listen(wrapperWindow, sandbox, frameId, options);
    body.append(sandbox);
  };
  container.append(wrapper);
  return sandbox;
}

function createFrame({ title, signal }: FrameOptions, style: string): HTMLIFrameElement {
  const frame = Object.assign(document.createElement('iframe'), { title });
  frame.style.cssText = FILL_STYLE + style;
  signal.addEventListener('abort', () => frame.remove());
  return frame;
}

/**
 * The handshake handlers, by frame id. They share one listener, because with a listener per frame, 100 frames
 * would cause 10,000 calls.
 */
const handshakeHandlers = new Map<unknown, (event: MessageEvent) => void>();

function onMessage(event: MessageEvent): void {
  handshakeHandlers.get(event.data)?.(event);
}

function listen(parent: Window, sandbox: HTMLIFrameElement, frameId: number, options: FrameOptions): void {
  const { signal } = options;
  let connected = false;
  handshakeHandlers.set(frameId, ({ source, ports: [port] }) => {
    // The id proves nothing, because any frame could send it.
    if (!port || source !== sandbox.contentWindow) return;
    if (connected) options.onReset();
    else options.onPort(port);
    connected = true;
  });
  signal.addEventListener('abort', () => {
    handshakeHandlers.delete(frameId);
    if (handshakeHandlers.size === 0) removeEventListener('message', onMessage);
  });
  function onViolation({ effectiveDirective, blockedURI }: SecurityPolicyViolationEvent): void {
    if (effectiveDirective === 'frame-src') options.onBlockedNavigation(blockedURI, parent !== window);
  }
  parent.addEventListener('message', onMessage);
  parent.addEventListener('securitypolicyviolation', onViolation, { signal });
}
