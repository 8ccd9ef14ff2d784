import { isOrigin } from '../../../bundle/permissions.ts';
import type { McpApp } from '../../../protocol/mcp-apps.ts';

/** What `prepareAppFrame` tells the card, beside the app's own JSON-RPC. */
export type FrameNotice =
  | { deskshop: 'input' }
  | { deskshop: 'key'; key: string }
  | { deskshop: 'link'; url: string }
  | { deskshop: 'error'; message: string };

/** Runs in the app's frame before the app. It is sent as text, so it may use nothing outside itself. */
function prepareAppFrame(): void {
  const card = parent;
  const tell = (notice: FrameNotice): void => card.postMessage(notice, '*');
  addEventListener('pointerdown', () => tell({ deskshop: 'input' }), true);
  addEventListener('keydown', (event) => {
    const isPaletteShortcut = event.key === 'k' && (event.ctrlKey || event.metaKey);
    if (event.key === 'Enter' || event.key === ' ') tell({ deskshop: 'input' });
    if (event.defaultPrevented || event.isComposing || !(isPaletteShortcut || event.key === 'Escape')) return;
    if (isPaletteShortcut) event.preventDefault();
    tell({ deskshop: 'key', key: event.key });
  });
  // Following a link would replace the app with an error page.
  addEventListener('click', (event) => {
    const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement);
    const url = link?.getAttribute('href');
    if (!url || event.defaultPrevented || /^(blob|data|javascript):/i.test(url)) return;
    event.preventDefault();
    if (url[0] === '#') location.hash = url;
    else tell({ deskshop: 'link', url });
  });
  addEventListener('error', ({ message }) => tell({ deskshop: 'error', message }));
  addEventListener('securitypolicyviolation', ({ blockedURI }) =>
    tell({ deskshop: 'error', message: `The app was not allowed to load ${blockedURI}.` }),
  );
  // The real ones throw in a frame that has no origin.
  for (const name of ['localStorage', 'sessionStorage']) {
    const items = new Map<string, string>();
    const storage: Storage = {
      get length() {
        return items.size;
      },
      key: (index) => [...items.keys()][index] ?? null,
      getItem: (key) => items.get(String(key)) ?? null,
      setItem: (key, value) => void items.set(String(key), String(value)),
      removeItem: (key) => void items.delete(String(key)),
      clear: () => items.clear(),
    };
    Object.defineProperty(window, name, { value: storage });
  }
}

/** Returns an app's document. Its policy comes on top of the card's, which has only the origins that were granted. */
export function createAppPage(html: string, { connect, resource, frame }: McpApp['origins']): string {
  const list = (origins: string[]): string => origins.filter(isOrigin).join(' ');
  const policy = [
    `default-src 'unsafe-inline' 'unsafe-eval' blob: data: ${list(resource)}`,
    `connect-src blob: data: ${list(connect)}`,
    `frame-src ${list(frame) || "'none'"}`,
    `base-uri 'none'`,
  ].join(';');
  // An app that expects its host to grow with it hides its overflow, but a card has the size that the user gave it.
  const style = '<style>html{overflow:auto!important;scrollbar-width:thin}</style>';
  return `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}">${style}<script>(${prepareAppFrame})()</script>${html}`;
}
