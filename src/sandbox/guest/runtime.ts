import type { FrameContract } from '../frame-contract.ts';
import { addPolicy } from '../policy.ts';
import type { Appearance, HostMessage, InitMessage } from '../protocol.ts';
import { serveBundleFiles } from './bundle-files.ts';
import { provideClipboard } from './clipboard.ts';
import { createGuest, runScripts } from './create-guest.ts';
import type { Guest, GuestScript } from './guest.ts';
import { relayInput } from './input.ts';
import { handleLinks } from './links.ts';
import { setUpLocation } from './location.ts';
import { relayMenuRequests } from './menu.ts';
import { createGuestRpc, type Post } from './rpc.ts';
import { createMirror } from './storage.ts';
import { createTracer } from './tracing.ts';
import { removeUnavailableApis } from './unavailable.ts';
import { saveBeforeUnload } from './unload.ts';
import { provideWebStorage } from './web-storage.ts';

/** ODD's card, which its widgets find and style by these names. */
const CARD_CLASS = 'desktop-mode-widgets__card';

const BASE_STYLES = `
.ds-frame,.ds-frame>body,.${CARD_CLASS}{height:100%;margin:0;overflow:hidden}
.ds-frame{font:13px/1.4 -apple-system,BlinkMacSystemFont,Inter,"Segoe UI",system-ui,sans-serif;color:var(--ds-ink);scrollbar-width:thin}
.${CARD_CLASS}{display:flex;flex-direction:column}
.${CARD_CLASS}-body{flex:1;min-height:0;box-sizing:border-box;overflow:hidden auto;padding:var(--ds-padding);scrollbar-width:thin}`;

/** Makes the browser include in each message whether the user has just pressed something in this frame. */
const POST_OPTIONS = { includeUserActivation: true, transfer: [] };

/** The first code to run in every frame. */
export default function startRuntime(
  port: MessagePort,
  initData: InitMessage,
  loaders: (() => GuestScript)[],
): void {
  if (initData.policy) addPolicy(document, initData.policy);
  // Measuring costs least while the document is empty. `innerWidth` will not do: it is set before there is a layout.
  const hadSize = document.body.offsetWidth > 0;
  const post: Post = (message) => port.postMessage(message, POST_OPTIONS);
  const rpc = createGuestRpc(post);
  const tracer = createTracer(post);
  port.onmessage = ({ data }: MessageEvent<HostMessage>) => {
    if (data.type === 'ping') return post({ type: 'idle' });
    tracer.busy();
    rpc.receive(data);
  };

  // The styles are in a layer, so that any rule of the bundle's overrides them.
  const sheet = new CSSStyleSheet();
  let hostDirection = '';
  function applyAppearance({ css, direction }: Appearance): void {
    sheet.replaceSync(`@layer{:root{${css}}${BASE_STYLES}}`);
    // A bundle that has chosen its own direction keeps it.
    if (document.dir === hostDirection) document.dir = direction;
    hostDirection = direction;
  }
  applyAppearance(initData.appearance);
  rpc.channel<FrameContract>('frame').on('appearance', applyAppearance);
  document.adoptedStyleSheets = [sheet];
  document.documentElement.className = 'ds-frame';
  document.documentElement.lang = navigator.language;
  document.title = initData.manifest.label;
  document.body.innerHTML = `<div class="${CARD_CLASS} os-widgets__card"><div class="${CARD_CLASS}-body os-widgets__card-body"></div></div>`;
  const card = document.body.firstChild as HTMLElement;
  card.dataset.widgetId = initData.manifest.id;

  const listeners: Parameters<typeof addEventListener>[] = [];
  // A format may watch for the bundle's own listeners by wrapping this.
  const addListener = addEventListener.bind(window);
  const mirror = createMirror(rpc, initData);
  const guest: Guest = createGuest(rpc, initData, mirror, {
    container: card.firstChild as HTMLElement,
    site: setUpLocation(initData.navigation),
    busy: tracer.busy,
    measure: () => [innerWidth, innerHeight],
    listen(type, listener, capture) {
      listeners.push([type, listener as EventListener, capture]);
      addListener(type, listener as EventListener, capture);
    },
    reopen() {
      document.open();
      for (const listener of listeners) addListener(...listener);
    },
  });
  guest.listen('resize', () => rpc.local.emit('resized'));
  guest.listen('error', (event) => guest.report(event.error ?? event.message));
  guest.listen('unhandledrejection', (event) => guest.report(event.reason));
  removeUnavailableApis();
  provideWebStorage(guest);
  provideClipboard(guest);
  handleLinks(guest);
  relayInput(guest, tracer);
  if (initData.hasMenu) relayMenuRequests(guest);
  saveBeforeUnload(guest, tracer, mirror);
  const filesReady = serveBundleFiles(guest);

  // The page's first message can arrive before the browser has sized the frame, and bundles measure
  // themselves as they mount.
  const waitForSize: GuestScript = async () => {
    await filesReady;
    while (!hadSize && !card.offsetWidth) {
      if (!(await guest.frame.call('waitForPaint'))) return;
    }
  };
  // The last script mounts the bundle. The others run before the wait, so that they miss no event.
  const scripts = loaders.map((load) => load());
  runScripts(rpc, guest, scripts.toSpliced(-1, 0, waitForSize));
}
