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
  onPort(port: MessagePort): void;
  /** The frame reloaded itself, or was moved in the DOM, and has lost its code. */
  onReset(): void;
  /** A document finished loading in it: ours, or one that it navigated to. */
  onLoad(): void;
  onBlockedNavigation(url: string): void;
}

export interface Frame {
  element: HTMLIFrameElement;
  /** The frame turns opaque unless this is the colour scheme of its root. */
  setScheme(scheme: string): void;
}

const FILL = 'display:block;width:100%;height:100%;border:0;margin:0;';

/** Hands the page a port, and runs what comes back first. */
const BOOTSTRAP = `<!doctype html><base href="${BUNDLE_URL}"><script>{
const { port1, port2 } = new MessageChannel();
port1.onmessage = ({ data }) => Function('part', data.runtime + ';return part')()(port1, data);
parent.postMessage(0, '*', [port2]);
}</script>`;

/**
 * Puts a sandbox in `container`, inside a wrapper frame that holds the policy. The sandbox inherits it, and only
 * a parent's `frame-src` can stop a frame from sending a request by navigating itself.
 */
export function openFrame(container: HTMLElement, options: FrameOptions): Frame {
  const wrapper = document.createElement('iframe');
  wrapper.title = options.title;
  wrapper.style.cssText = `${FILL}color-scheme:light`;
  if (options.wrapperUrl) wrapper.src = options.wrapperUrl;

  const sandbox = document.createElement('iframe');
  sandbox.title = options.title;
  sandbox.setAttribute('sandbox', SANDBOX);
  sandbox.referrerPolicy = 'no-referrer';
  sandbox.srcdoc = BOOTSTRAP;
  sandbox.style.cssText = `${FILL}color-scheme:${options.scheme};background:${options.background ?? 'none'}`;
  sandbox.onload = options.onLoad;

  let filled = false;
  wrapper.onload = () => {
    const view = wrapper.contentWindow;
    if (!view) return;
    if (filled) return options.onReset();
    filled = true;
    fill(view, sandbox, options);
  };
  container.append(wrapper);
  return {
    element: wrapper,
    setScheme(scheme: string): void {
      sandbox.style.colorScheme = scheme;
    },
  };
}

function fill(view: Window, sandbox: HTMLIFrameElement, options: FrameOptions): void {
  const { head, body, documentElement } = view.document;
  const policy = view.document.createElement('meta');
  policy.httpEquiv = 'Content-Security-Policy';
  policy.content = policyFor(options.origins);
  head.append(policy);
  for (const element of [documentElement, body]) element.style.cssText = `${FILL}overflow:hidden`;

  let connected = false;
  view.addEventListener('message', ({ source, data, ports: [port] }) => {
    if (source !== sandbox.contentWindow || data !== 0 || !port) return;
    if (connected) return options.onReset();
    connected = true;
    options.onPort(port);
  });
  view.addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) => {
    // A refused form leaves the document as it is.
    if (effectiveDirective === 'frame-src') options.onBlockedNavigation(blockedURI);
  });
  body.append(sandbox);
}
