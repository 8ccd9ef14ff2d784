import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Prompts } from '../installer/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';
import type { Session } from './session.tsx';
import type { ShopDependencies, ShopRoute } from './shop.ts';

type Core = Omit<ShopDependencies, 'toasts'>;

interface ShopEntry {
  prompts: Required<Pick<Prompts, 'consent' | 'notifyRevoked' | 'notifyUpdates'>>;
  open(place?: Partial<ShopRoute>): void;
  /** Highlights a bundle that a script installed, if the Shop is open. */
  showInstalled(record: InstalledRecord): void;
  /** Render it once, inside `.ds-root`. Nothing else works until it is. */
  View(props: Core): JSX.Element;
}

/** The part of the Shop that is always loaded. It listens, and loads the rest when there is a reason. */
export function createShop(toasts: ToastQueue): ShopEntry {
  const session = signal<Session>();
  const life = new AbortController();
  let attach: (core: Core) => void;
  const attached = new Promise<Core>((resolve) => {
    attach = resolve;
  });

  async function load(): Promise<Session> {
    const core = await attached;
    const [{ startShopSession }, client] = await Promise.all([
      import('./session.tsx'),
      core.installer.loadCatalogs(),
    ]);
    session.value ??= startShopSession({ ...core, toasts }, client, life.signal);
    return session.value;
  }
  const run = (work: (session: Session) => unknown): void =>
    void load()
      .then(work)
      .catch(() => toasts.show('The Shop could not load. Check your connection.', { tone: 'error' }));

  function listen(root: Element, core: Core): () => void {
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
    attach(core);
    return () => life.abort();
  }

  const open: ShopEntry['open'] = (route) => run((shop) => shop.open(route));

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
        toasts.show(text, { action: { label: 'Review', run: () => open({ page: 'updates' }) }, onSeen });
      },
    },
    open,
    showInstalled: (record) => session.peek()?.installed(record),
    View(core) {
      const ref = useRef<HTMLDivElement>(null);
      useLayoutEffect(() => listen(ref.current?.closest('.ds-root') as Element, core), []);
      const Layer = session.value?.Layer;
      return <div ref={ref}>{Layer && <Layer />}</div>;
    },
  };
}
