import type { ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { CatalogClient, Prompts } from '../installer/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import { lazy } from '../ui/lazy.tsx';
import { createConsent } from './consent/queue.tsx';
import { createDropVeil } from './install/drop-veil.tsx';
import type { ShopDependencies } from './shop.ts';
import { createShopState, goTo, reveal, runAction, type ShopRoute } from './shop.ts';

const ShopWindow = lazy(async () => (await import('./window.tsx')).ShopWindow);

/** The Shop, once there has been a reason to load it. It lasts until `life` aborts. */
export interface Session {
  consent: Prompts['consent'];
  /** Without a place, it opens where it was left. */
  open(place?: Partial<ShopRoute>): Promise<void>;
  /** Opens the place that the address names: `#shop`, or `#shop/<slug>`. */
  followLink(): Promise<void>;
  drag(drag: { files: File[]; types: string[]; dropped: boolean }): void;
  /** Tells of an install that a script made. */
  installed(record: InstalledRecord): void;
  isOpen: ReadonlySignal<boolean>;
  Layer(): JSX.Element;
}

export function startShopSession(
  dependencies: ShopDependencies,
  client: CatalogClient,
  life: AbortSignal,
): Session {
  const shop = createShopState(dependencies, client);
  const { installer } = dependencies;
  const consent = createConsent(installer, life);
  const veil = createDropVeil();

  async function open(place?: Partial<ShopRoute>): Promise<void> {
    // So that a failure to load reaches the caller.
    await import('./window.tsx');
    goTo(shop, { page: place?.page ?? shop.route.peek().page, slug: place?.slug });
  }
  const upload = (files: File[]): Promise<void> =>
    runAction(shop, 'Nothing was installed', async () =>
      (await import('./install/upload.ts')).takeFiles(shop, files),
    );

  return {
    consent: consent.ask,
    open,
    followLink: () => open({ slug: location.hash.split('/')[1] || undefined }),
    drag({ files, types, dropped }) {
      if (!dropped) return veil.show(types);
      veil.hide();
      void upload(files);
    },
    installed(record) {
      if (shop.isOpen.peek()) reveal(shop, [record]);
    },
    isOpen: shop.isOpen,
    Layer: () => (
      <>
        {shop.isOpen.value && <ShopWindow shop={shop} upload={upload} />}
        <consent.View />
        {installer.canInstall && <veil.View />}
      </>
    ),
  };
}
