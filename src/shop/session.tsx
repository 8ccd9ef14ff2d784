import type { JSX } from 'preact';
import type { Prompts } from '../installer/types.ts';
import type { Registry } from '../registry/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import { lazy } from '../ui/lazy.tsx';
import { createConsent } from './consent/queue.tsx';
import { createDropVeil } from './install/drop-veil.tsx';
import { createState, goTo, reveal, runAction, type ShopOptions, type ShopRoute } from './shop.ts';
import { checkForNews, watchCatalogs } from './watch.ts';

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
  check(): Promise<void>;
  Layer(): JSX.Element;
}

export function startShopSession(options: ShopOptions, registry: Registry, life: AbortSignal): Session {
  const shop = createState(options, registry, life);
  const consent = createConsent(registry, life);
  const veil = createDropVeil();
  if (!life.aborted) watchCatalogs(shop, life);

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
    check: () => checkForNews(shop),
    Layer: () => (
      <>
        {shop.isOpen.value && <ShopWindow shop={shop} upload={upload} />}
        <consent.View />
        {registry.canInstall && <veil.View />}
      </>
    ),
  };
}
