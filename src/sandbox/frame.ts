import { areFramesRestricted } from './frame-restriction.ts';
import { policyFor, SANDBOX } from './policy.ts';
import { BUNDLE_URL } from './protocol.ts';

export interface FrameOptions {
  title: string;
  origins: readonly string[];
  /** An empty page of this origin to wrap the sandbox in, so that it does not inherit this page's policy. */
  wrapperUrl?: string;
  /** Shows behind a bundle that paints nothing. */
  background?: string;
  scheme: string;
  /** Removes the frame. */
  signal: AbortSignal;
  onPort(port: MessagePort): void;
  /** The frame reloaded itself, or was moved in the DOM, and has lost its code. */
  onReset(): void;
  /** A document finished loading in it: ours, or one that it navigated to. */
  onLoad(): void;
  /** A navigation was refused. Unless that is `certain`, it may have been another frame's. */
  onBlockedNavigation(url: string, certain: boolean): void;
}

const FILL = 'display:block;width:100%;height:100%;border:0;margin:0;';

/**
 * Hands the page a port, and runs what comes back first. It is run as a script element because frames share the
 * compiled code of equal scripts, which they do not for `Function` or `eval`.
 */
const bootstrap = (serial: number): string => `<base href="${BUNDLE_URL}"><script>{
const { port1, port2 } = new MessageChannel();
port1.onmessage = ({ data }) => {
  const script = document.createElement('script');
  script.text = data.script;
  document.head.appendChild(script).remove();
  script.parts.shift()()(port1, data, script.parts);
};
parent.postMessage(${serial}, '*', [port2]);
}</script>`;

let lastSerial = 0;

/** One script that leaves the runtime and the parts, not yet evaluated, for the bootstrap. */
export function scriptOf(runtime: string, parts: string[]): string {
  const loaders = [runtime, ...parts].map((source) => `function(part){${source}\nreturn part}`);
  return `document.currentScript.parts=[${loaders.join()}]`;
}

/**
 * Puts a sandbox in `container`, and returns it. Only its parent's `frame-src` can stop a frame from sending a
 * request by navigating itself. So unless the page has one that suits, a wrapper frame goes between them.
 */
export function openFrame(container: HTMLElement, options: FrameOptions): HTMLIFrameElement {
  const policy = policyFor(options.origins);
  const serial = ++lastSerial;
  const sandbox = createFrame(
    options,
    `color-scheme:${options.scheme};background:${options.background ?? 'none'}`,
  );
  sandbox.setAttribute('sandbox', SANDBOX);
  sandbox.referrerPolicy = 'no-referrer';
  sandbox.srcdoc = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}">${bootstrap(serial)}`;
  sandbox.onload = options.onLoad;
  if (areFramesRestricted() && options.origins.length === 0) {
    listen(window, sandbox, serial, options);
    return container.appendChild(sandbox);
  }

  const wrapper = createFrame(options, 'color-scheme:light');
  if (options.wrapperUrl) wrapper.src = options.wrapperUrl;
  let filled = false;
  wrapper.onload = () => {
    const view = wrapper.contentWindow;
    if (!view) return;
    if (filled) return options.onReset();
    filled = true;
    const { head, body, documentElement } = view.document;
    head.append(
      Object.assign(document.createElement('meta'), {
        httpEquiv: 'Content-Security-Policy',
        content: policy,
      }),
    );
    for (const element of [documentElement, body]) element.style.cssText = `${FILL}overflow:hidden`;
    listen(view, sandbox, serial, options);
    body.append(sandbox);
  };
  container.append(wrapper);
  return sandbox;
}

function createFrame({ title, signal }: FrameOptions, style: string): HTMLIFrameElement {
  const frame = Object.assign(document.createElement('iframe'), { title });
  frame.style.cssText = FILL + style;
  signal.addEventListener('abort', () => frame.remove());
  return frame;
}

/** What each frame's hello goes to, by serial. With a listener each, a hundred frames would make 10,000 calls. */
const greeters = new Map<unknown, (hello: MessageEvent) => void>();

function onMessage(event: MessageEvent): void {
  greeters.get(event.data)?.(event);
}

function listen(parent: Window, sandbox: HTMLIFrameElement, serial: number, options: FrameOptions): void {
  const { signal } = options;
  let connected = false;
  greeters.set(serial, ({ source, ports: [port] }) => {
    // The serial proves nothing, as any frame could send it.
    if (!port || source !== sandbox.contentWindow) return;
    if (connected) options.onReset();
    else options.onPort(port);
    connected = true;
  });
  signal.addEventListener('abort', () => {
    greeters.delete(serial);
    if (greeters.size === 0) removeEventListener('message', onMessage);
  });
  function onViolation({ effectiveDirective, blockedURI }: SecurityPolicyViolationEvent): void {
    if (effectiveDirective === 'frame-src') options.onBlockedNavigation(blockedURI, parent !== window);
  }
  parent.addEventListener('message', onMessage);
  parent.addEventListener('securitypolicyviolation', onViolation, { signal });
}
