import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Prompts } from '../installer/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';
import type { ShopSession } from './session.tsx';
import type { ShopDependencies, ShopRoute } from './shop.ts';

type Core = Omit<ShopDependencies, 'toasts'>;

interface ShopLauncher {
  prompts: Required<Pick<Prompts, 'consent' | 'notifyRevoked' | 'notifyUpdates'>>;
  open(route?: Partial<ShopRoute>): void;
  /** Highlights a bundle that a script installed, if the Shop is open. */
  showInstalled(record: InstalledRecord): void;
  /** Render it once, inside `.ds-root`. Nothing else works until it is. */
  View(props: Core): JSX.Element;
}

/**
 * Creates the part of the Shop that is always loaded. It listens for drags and links, and loads the rest on
 * demand.
 */
export function createShop(toasts: ToastQueue): ShopLauncher {
  const session = signal<ShopSession>();
  const controller = new AbortController();
  let attach: (core: Core) => void;
  const attached = new Promise<Core>((resolve) => {
    attach = resolve;
  });

  async function load(): Promise<ShopSession> {
    const core = await attached;
    const [{ startShopSession }, client] = await Promise.all([
      import('./session.tsx'),
      core.installer.loadCatalogs(),
    ]);
    session.value ??= startShopSession({ ...core, toasts }, client, controller.signal);
    return session.value;
  }
  function run(work: (session: ShopSession) => unknown): void {
    load()
      .then(work)
      .catch(() => toasts.show('The Shop could not load. Check your connection.', { tone: 'error' }));
  }

  function listen(root: Element, core: Core): () => void {
    const onDrag = (event: DragEvent): void => {
      const isOverDesktop =
        event.composedPath().includes(root) ||
        root.clientWidth * root.clientHeight >= innerWidth * innerHeight;
      if (!isOverDesktop || event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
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
    const onHash = (): void => {
      if (/^#shop(\/|$)/.test(location.hash)) run((shop) => shop.followLink());
    };
    addEventListener('dragover', onDrag, controller);
    addEventListener('drop', onDrag, controller);
    addEventListener('hashchange', onHash, controller);
    onHash();
    attach(core);
    return () => controller.abort();
  }

  const open: ShopLauncher['open'] = (route) => run((shop) => shop.open(route));

  return {
    prompts: {
      consent: async (request) => (await load()).consent(request),
      notifyRevoked({ slug, name }, reason, onSeen) {
        toasts.show(`${name} was switched off by its catalog. Its data is kept. Reason: ${reason}`, {
          tone: 'error',
          duration: 30_000,
          action: { label: 'Details', run: () => open({ page: 'installed', slug }) },
          onSeen,
        });
      },
      notifyUpdates(updates, onSeen) {
        const subject =
          updates.length === 1
            ? `${updates[0]?.about.name} has`
            : `${updates.length.toLocaleString('en')} bundles have`;
        const text = `${subject} an update.`;
        // A tab that stays hidden may check many times before the user is back.
        if (session.peek()?.isOpen.peek() || toasts.list.peek().some((toast) => toast.text === text)) return;
        toasts.show(text, {
          topic: 'updates',
          action: { label: 'Review', run: () => open({ page: 'updates' }) },
          onSeen,
        });
      },
    },
    open,
    showInstalled: (record) => session.peek()?.showInstalled(record),
    View(core) {
      const ref = useRef<HTMLDivElement>(null);
      useLayoutEffect(() => listen(ref.current?.closest('.ds-root') as Element, core), []);
      const Layer = session.value?.Layer;
      return <div ref={ref}>{Layer && <Layer />}</div>;
    },
  };
}
