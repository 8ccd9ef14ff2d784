import { chooseMount } from '../../formats/native/widget/mount.ts';
import type { Connection } from '../../sandbox/connection.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import { createGuest, runScripts } from '../../sandbox/guest/create-guest.ts';
import type { Guest, GuestScript } from '../../sandbox/guest/guest.ts';
import { createGuestRpc } from '../../sandbox/guest/rpc.ts';
import { addStylesheet, readText, runSource } from '../../sandbox/guest/scripts.ts';
import { createMirror } from '../../sandbox/guest/storage.ts';
import type { Appearance, GuestMessage, InitData } from '../../sandbox/protocol.ts';
import type { Mount } from '../../sdk/context.ts';
import sendRequest from '../../services/fetch/guest-fetch.ts';
import services from '../../services/guest.ts';
import { interceptMount } from '../mount-table.ts';
import type { Program } from './runtime-context.ts';

/** Runs a script of the page, or a bundle with full access, with the same `ctx` that a frame would get. */
export function connectInPage(
  container: HTMLElement,
  program: Program,
  createInitData: () => InitData,
  receive: (message: GuestMessage) => void,
): Connection {
  const controller = new AbortController();
  const { signal } = controller;
  const rpc = createGuestRpc((message) => {
    if (!signal.aborted) receive(message);
  });
  const initData = createInitData();

  const body = container.appendChild(document.createElement('div'));
  body.className = 'desktop-mode-widgets__card-body';
  const applyAppearance = ({ css }: Appearance): void => {
    body.style.cssText = `${css};box-sizing:border-box;height:100%;overflow:hidden auto;padding:var(--ds-padding);color:var(--ds-ink)`;
  };
  applyAppearance(initData.appearance);
  rpc.channel<FrameContract>('frame').on('appearance', applyAppearance);
  body.addEventListener('pointerdown', () => rpc.post({ type: 'activate' }));
  const resizeObserver = new ResizeObserver(() => rpc.local.emit('resized'));
  resizeObserver.observe(container);

  const guest = createGuest(rpc, initData, createMirror(rpc, initData, Infinity), {
    container: body,
    measure: () => [container.clientWidth, container.clientHeight],
    listen: (type, listener, capture) => addEventListener(type, listener, { capture, signal }),
    reopen() {},
    busy() {},
  });
  const mount: GuestScript = async () => (program.mount ?? (await loadMount(guest)))(body, guest.ctx);
  runScripts(rpc, guest, [services, addFetch, addStyles, mount]);

  return {
    post: rpc.receive,
    setScheme() {},
    close() {
      // After a failed mount, this still takes the bundle's stylesheets out of the page.
      rpc.receive({ type: 'request', id: 0, name: 'frame.stop', data: null });
      controller.abort();
      resizeObserver.disconnect();
      body.remove();
    },
  };
}

/** A frame evaluates this code when it needs it, which the page's own policy may forbid. */
const addFetch: GuestScript = (guest) => {
  guest.ctx.fetch = async (input, init) => sendRequest(guest, fetch, new Request(input, init));
};

const addStyles: GuestScript = async (guest) => {
  const styles: HTMLStyleElement[] = [];
  for (const path of 'css' in guest.manifest ? guest.manifest.css : []) {
    styles.push(await addStylesheet(guest, path));
  }
  return () => {
    for (const style of styles) style.remove();
  };
};

async function loadMount(guest: Guest): Promise<Mount> {
  const path = guest.view?.entry ?? guest.manifest.entry;
  const source = await readText(guest, path);
  return interceptMount(
    () => runSource(guest, path, source),
    (mounts) => chooseMount(mounts, guest.manifest, path),
  );
}
