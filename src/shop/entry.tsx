import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Prompts } from '../installer/types.ts';
import type { Registry } from '../registry/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { Session } from './session.tsx';
import type { ShopOptions, ShopRoute } from './shop.ts';

/** Long enough for the desktop's widgets to have started. */
const FIRST_CHECK_MS = 3000;

interface ShopEntry {
  consent: Prompts['consent'];
  open(place?: Partial<ShopRoute>): void;
  install(registry: Registry, file: Blob): Promise<InstalledRecord>;
  /** Render it once, inside `.ds-root`. Nothing else works until it is. */
  View(props: { registry: Registry }): JSX.Element;
}

/** The part of the Shop that is always loaded. It listens, and loads the rest when there is a reason. */
export function createShop(options: ShopOptions): ShopEntry {
  const session = signal<Session>();
  const life = new AbortController();
  let attach: (registry: Registry) => void;
  const attached = new Promise<Registry>((resolve) => {
    attach = resolve;
  });

  async function load(): Promise<Session> {
    const [{ startShopSession: startSession }, registry] = await Promise.all([
      import('./session.tsx'),
      attached,
    ]);
    session.value ??= startSession(options, registry, life.signal);
    return session.value;
  }
  const run = (work: (session: Session) => unknown): void =>
    void load()
      .then(work)
      .catch(() => options.toasts.show('The Shop could not load. Check your connection.', { tone: 'error' }));

  function listen(root: Element, registry: Registry): () => void {
    const onDrag = (event: DragEvent): void => {
      const ours =
        event.composedPath().includes(root) ||
        root.clientWidth * root.clientHeight >= innerWidth * innerHeight;
      if (!ours || event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      // The browser empties `dataTransfer` when this listener returns.
      const { files, items } = event.dataTransfer;
      const drag = {
        files: [...files],
        types: [...items].map(({ type }) => type),
        dropped: event.type === 'drop',
      };
      run((shop) => shop.drag(drag));
    };
    const onHash = (): unknown => /^#shop(\/|$)/.test(location.hash) && run((shop) => shop.followLink());
    addEventListener('dragover', onDrag, life);
    addEventListener('drop', onDrag, life);
    addEventListener('hashchange', onHash, life);
    onHash();
    const timer = setTimeout(() => {
      if (registry.installed.peek().some(({ catalog }) => catalog))
        load().then((shop) => shop.check(), reportError);
    }, FIRST_CHECK_MS);
    attach(registry);
    return () => {
      clearTimeout(timer);
      life.abort();
    };
  }

  return {
    consent: async (request) => (await load()).consent(request),
    open: (place) => run((shop) => shop.open(place)),
    install: async (registry, file) => {
      const record = await registry.install(file);
      session.value?.installed(record);
      return record;
    },
    View({ registry }) {
      const ref = useRef<HTMLDivElement>(null);
      useLayoutEffect(() => listen(ref.current?.closest('.ds-root') as Element, registry), []);
      const Layer = session.value?.Layer;
      return <div ref={ref}>{Layer && <Layer />}</div>;
    },
  };
}
