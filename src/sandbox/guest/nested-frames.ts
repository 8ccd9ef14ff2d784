import { isPagePath } from '../../bundle/paths.ts';
import { BOOTSTRAP, HANDSHAKE } from '../bootstrap.ts';
import type { Guest } from './guest.ts';
import { evaluateScript } from './load-script.ts';
import type { default as hostNestedPage, NestedFrame } from './nested-host.ts';
import { wrapMethod } from './patch.ts';
import { getFragment, toBundleUrl } from './resolve.ts';

const frames = new Map<Element, NestedFrame>();

/** Real `load` events come before the page is there, so the bundle gets one of ours instead. */
function hideRealLoad(event: Event): void {
  if (event.isTrusted && frames.has(event.target as Element)) event.stopImmediatePropagation();
}

/** Makes an iframe show one of the bundle's pages. `srcdoc` takes precedence, so its `src` is never requested. */
export function embedPage(guest: Guest, element: Element, reference: string): void {
  const previous = frames.get(element);
  if (previous?.reference === reference) return;
  if (!previous && (element.getAttribute('srcdoc') ?? BOOTSTRAP) !== BOOTSTRAP) return;
  const path = reference ? guest.toPath(reference, guest.base)?.replace(/\/$/, '/index.html') : undefined;
  const exists = path !== undefined && guest.files.has(path);
  if (exists && isPagePath(path) && element instanceof HTMLIFrameElement) {
    for (const other of frames.keys()) if (!other.isConnected) frames.delete(other);
    frames.set(element, { element, reference, url: toBundleUrl(path) + getFragment(reference) });
    element.addEventListener('load', hideRealLoad, true);
    if (previous || element.srcdoc !== BOOTSTRAP) element.srcdoc = BOOTSTRAP;
    return;
  }
  if (frames.delete(element)) element.removeAttribute('srcdoc');
  if (exists) guest.post({ type: 'blocked', url: toBundleUrl(path) });
  else if (path) guest.post({ type: 'missing', path, isScript: false });
}

/** Lets the bundle's windows exchange messages, and answers each nested frame's handshake. The code that runs them is loaded for the first one. */
export function serveNestedFrames(guest: Guest): void {
  wrapMethod(
    window,
    'postMessage',
    (post) =>
      (message: unknown, target: unknown, ...rest: unknown[]) =>
        Reflect.apply(post, window, [message, target === location.origin ? '*' : target, ...rest]),
  );
  let host: Promise<typeof hostNestedPage> | undefined;
  guest.listen('message', async (event) => {
    const [port] = event.ports;
    const frame = [...frames.values()].find(({ element }) => element.contentWindow === event.source);
    // Code compares a sender's origin with that of `location`, which is not a sandbox's real one.
    if (frame || event.source === window) Object.defineProperty(event, 'origin', { value: location.origin });
    if (event.data !== HANDSHAKE || !port) return;
    event.stopImmediatePropagation();
    host ??= evaluateScript(guest.frame.call('getScript', { name: 'nestedHost' }));
    if (frame) await (await host)(guest, frame, port);
  });
}
