import type { FrameContract } from '../frame-contract.ts';
import type { Appearance, HostMessage, InitData } from '../protocol.ts';
import { adaptBrowser } from './browser.ts';
import { createGuest, runScripts } from './create-guest.ts';
import type { Guest, GuestScript } from './guest.ts';
import { relayInput } from './input.ts';
import { createGuestRpc, type Post } from './rpc.ts';
import { createMirror } from './storage.ts';
import { trace } from './tracing.ts';
import { saveBeforeUnload } from './unload.ts';
import { provideWebStorage } from './web-storage.ts';

/** ODD's card, which its widgets find and style by these names. */
const CARD = 'desktop-mode-widgets__card';

const BASE_STYLES = `
.ds-frame,.ds-frame>body,.${CARD}{height:100%;margin:0;overflow:hidden}
.ds-frame{font:13px/1.4 -apple-system,BlinkMacSystemFont,Inter,"Segoe UI",system-ui,sans-serif;color:var(--ds-ink);scrollbar-width:thin}
.${CARD}{display:flex;flex-direction:column}
.${CARD}-body{flex:1;min-height:0;box-sizing:border-box;overflow:hidden auto;padding:var(--ds-padding);scrollbar-width:thin}`;

/** Has the browser tell the host whether the user has just pressed something in this frame. */
const SHOW_ACTIVATION = { includeUserActivation: true, transfer: [] };

/** The first code to run in every frame. */
export default function runtime(port: MessagePort, start: InitData, loaders: (() => GuestScript)[]): void {
  const post: Post = (message) => port.postMessage(message, SHOW_ACTIVATION);
  const rpc = createGuestRpc(post);
  const tracer = trace(post);
  port.onmessage = ({ data }: MessageEvent<HostMessage>) => {
    if (data.type === 'ping') return post({ type: 'idle' });
    tracer.busy();
    rpc.receive(data);
  };

  // In a layer, so that any rule of the bundle's wins.
  const sheet = new CSSStyleSheet();
  const paint = ({ css }: Appearance): void => sheet.replaceSync(`@layer{:root{${css}}${BASE_STYLES}}`);
  paint(start.appearance);
  rpc.channel<FrameContract>('frame').on('appearance', paint);
  document.adoptedStyleSheets = [sheet];
  document.documentElement.className = 'ds-frame';
  document.documentElement.lang = navigator.language;
  document.title = start.manifest.label;
  document.body.innerHTML = `<div class="${CARD} os-widgets__card"><div class="${CARD}-body os-widgets__card-body"></div></div>`;
  const card = document.body.firstChild as HTMLElement;
  card.dataset.widgetId = start.manifest.id;

  const listeners: Parameters<typeof addEventListener>[] = [];
  const mirror = createMirror(rpc, start);
  const guest: Guest = createGuest(rpc, start, mirror, {
    container: card.firstChild as HTMLElement,
    busy: tracer.busy,
    measure: () => [innerWidth, innerHeight],
    listen(type, listener, capture) {
      listeners.push([type, listener as EventListener, capture]);
      addEventListener(type, listener, capture);
    },
    reopen() {
      document.open();
      for (const listener of listeners) addEventListener(...listener);
    },
  });
  guest.listen('resize', () => rpc.local.emit('resized'));
  provideWebStorage(rpc, mirror);
  adaptBrowser(guest, post);
  relayInput(guest, post, tracer);

  saveBeforeUnload(guest, tracer, mirror);

  // Our first message can overtake the browser's word of the frame's size, and bundles measure as they mount.
  const awaitSize: GuestScript = async () => {
    while (!card.offsetWidth) {
      if (!(await guest.frame.call('waitForPaint'))) return;
    }
  };
  // The last script mounts the bundle. The others run before the wait, so that they miss no event.
  const scripts = loaders.map((load) => load());
  runScripts(rpc, guest, scripts.toSpliced(-1, 0, awaitSize));
}
