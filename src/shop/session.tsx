import type { ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import { onAbort } from '../common/abort.ts';
import type { CatalogClient, Prompts } from '../installer/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import { lazy } from '../ui/lazy.tsx';
import type { ToastQueue } from '../ui/toast-queue.ts';
import { createConsentQueue } from './consent/queue.tsx';
import { createDropOverlay } from './install/drop-overlay.tsx';
import type { ShopDependencies } from './shop.ts';
import { createShopState, goTo, revealInstalled, runAction, type ShopRoute } from './shop.ts';

const ShopWindow = lazy(async () => (await import('./window.tsx')).ShopWindow);

/** The loaded Shop. It lasts until the signal given to `startShopSession` aborts. */
export interface ShopSession {
  consent: Prompts['consent'];
  /** Without a route, it opens on the page that was last shown. */
  open(route?: Partial<ShopRoute>): Promise<void>;
  /** Opens the route in the page's URL: `#shop`, or `#shop/<slug>`. */
  followLink(): Promise<void>;
  drag(drag: { files: File[]; types: string[]; dropped: boolean }): void;
  /** Highlights a bundle that a script installed, if the Shop is open. */
  showInstalled(record: InstalledRecord): void;
  isOpen: ReadonlySignal<boolean>;
  Layer(): JSX.Element;
}

export function startShopSession(
  dependencies: ShopDependencies,
  client: CatalogClient,
  abortSignal: AbortSignal,
): ShopSession {
  const shop = createShopState(dependencies, client);
  const { installer } = dependencies;
  const consent = createConsentQueue(dependencies, abortSignal);
  const dropOverlay = createDropOverlay();
  onAbort(abortSignal, dismissOutdatedToasts(client, dependencies.toasts));

  async function open(route?: Partial<ShopRoute>): Promise<void> {
    // The window is loaded here, so that a failure to load it reaches the caller.
    await import('./window.tsx');
    goTo(shop, { ...route, page: route?.page ?? shop.route.peek().page });
  }
  const upload = (files: File[]): Promise<void> =>
    runAction(shop, 'Nothing was installed', async () =>
      (await import('./install/upload.ts')).importFiles(shop, files),
    );

  return {
    consent: consent.ask,
    open,
    followLink: () => open({ slug: location.hash.split('/')[1] || undefined }),
    drag({ files, types, dropped }) {
      if (!dropped) return dropOverlay.show(types);
      dropOverlay.hide();
      void upload(files);
    },
    showInstalled(record) {
      if (shop.isOpen.peek()) revealInstalled(shop, [record]);
    },
    isOpen: shop.isOpen,
    Layer: () => (
      <>
        {shop.isOpen.value && <ShopWindow shop={shop} upload={upload} />}
        <consent.View />
        {installer.canInstall && <dropOverlay.View />}
      </>
    ),
  };
}

/** A toast that announces updates is wrong as soon as one of them is installed. Returns the teardown. */
function dismissOutdatedToasts({ updates }: CatalogClient, toasts: ToastQueue): () => void {
  let lastCount = 0;
  return updates.subscribe(({ length }) => {
    if (length < lastCount) {
      for (const { id, topic } of toasts.list.peek()) if (topic === 'updates') toasts.dismiss(id);
    }
    lastCount = length;
  });
}
