import type { Mount } from '../../bundle/context.ts';
import { missingMount } from '../../formats/odd/guest-mount.ts';
import type { Connection } from '../../sandbox/connection.ts';
import { createGuest, runParts } from '../../sandbox/guest/create-guest.ts';
import type { Guest, Part } from '../../sandbox/guest/guest.ts';
import { createLink } from '../../sandbox/guest/link.ts';
import { addStylesheet, runScript } from '../../sandbox/guest/scripts.ts';
import { createMirror } from '../../sandbox/guest/storage.ts';
import type { Start, ToHost } from '../../sandbox/protocol.ts';
import services from '../../services/guest.ts';
import { catchMount } from '../mount-table.ts';
import type { Program } from './stage.ts';

/** Runs a script of the page, or a bundle with full access, with the same `ctx` that a frame would get. */
export function connectInPage(
  container: HTMLElement,
  program: Program,
  begin: () => Start,
  receive: (message: ToHost) => void,
): Connection {
  const closing = new AbortController();
  const { signal } = closing;
  const link = createLink((...message) => signal.aborted || receive(message));
  const start = begin();

  const body = container.appendChild(document.createElement('div'));
  body.className = 'desktop-mode-widgets__card-body';
  const paint = ({ css }: Start['look']): void => {
    body.style.cssText = `${css};box-sizing:border-box;height:100%;overflow:hidden auto;padding:var(--ds-padding);color:var(--ds-ink)`;
  };
  paint(start.look);
  link.on('look', paint);
  body.addEventListener('pointerdown', () => link.post('activate'));
  const resizing = new ResizeObserver(() => link.emit('resized'));
  resizing.observe(container);

  const guest = createGuest(link, start, createMirror(link, start, Infinity), {
    container: body,
    measure: () => [container.clientWidth, container.clientHeight],
    listen: (type, listener, capture) => addEventListener(type, listener, { capture, signal }),
    reopen() {},
    busy() {},
  });
  const mount: Part = async () => (program.mount ?? (await load(guest)))(body, guest.ctx);
  runParts(link, guest, [services, addStyles, mount]);

  return {
    post: link.receive,
    setScheme() {},
    close() {
      // After a failed mount, this still takes the bundle's stylesheets out of the page.
      link.receive(['ask', 0, 'stop', null]);
      closing.abort();
      resizing.disconnect();
      body.remove();
    },
  };
}

const addStyles: Part = async (guest) => {
  const styles: HTMLStyleElement[] = [];
  for (const path of 'css' in guest.manifest ? guest.manifest.css : []) {
    styles.push(await addStylesheet(guest, path));
  }
  return () => {
    for (const style of styles) style.remove();
  };
};

let loading: Promise<unknown> = Promise.resolve();

/** One script at a time, so that each copy catches its own mount. */
function load(guest: Guest): Promise<Mount> {
  const { id, entry } = guest.manifest;
  const path = guest.view?.entry ?? entry;
  const loaded = loading.then(async () => {
    const mount = await catchMount(id, () => runScript(guest, path));
    if (!mount) throw missingMount(path, id);
    return mount;
  });
  loading = loaded.catch(() => {});
  return loaded;
}
