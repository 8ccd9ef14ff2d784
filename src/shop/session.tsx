import type { JSX } from 'preact';
import type { Prompts } from '../registry/library.ts';
import type { Registry } from '../registry/types.ts';
import type { Entry } from '../store/records.ts';
import { lazy } from '../ui/lazy.tsx';
import { createConsent } from './consent/queue.tsx';
import { createDropVeil } from './install/drop-veil.tsx';
import { upload } from './install/upload.ts';
import { createState, goTo, type Place, reveal, type ShopOptions } from './shop.ts';
import { checkForNews, watchCatalogs } from './watch.ts';

const ShopWindow = lazy(async () => (await import('./window.tsx')).ShopWindow);

/** The Shop, once there has been a reason to load it. It lasts until `life` aborts. */
export interface Session {
  consent: Prompts['consent'];
  /** Without a place, it opens where it was left. */
  open(place?: Partial<Place>): void;
  /** Opens the place that the address names: `#shop`, or `#shop/<slug>`. */
  followLink(): void;
  drag(drag: { files: File[]; types: string[]; dropped: boolean }): void;
  /** Tells of an install that a script made. */
  installed(entry: Entry): void;
  check(): Promise<void>;
  Layer(): JSX.Element;
}

export function startSession(options: ShopOptions, registry: Registry, life: AbortSignal): Session {
  const shop = createState(options, registry, life);
  const consent = createConsent(registry, life);
  const veil = createDropVeil();
  if (!life.aborted) watchCatalogs(shop, life);

  const open = (place?: Partial<Place>): void =>
    goTo(shop, { page: place?.page ?? shop.place.peek().page, slug: place?.slug });

  return {
    consent: consent.ask,
    open,
    followLink: () => open({ slug: location.hash.split('/')[1] || undefined }),
    drag({ files, types, dropped }) {
      if (!dropped) return veil.show(types);
      veil.hide();
      void upload(shop, files);
    },
    installed(entry) {
      if (shop.isOpen.peek()) reveal(shop, [entry]);
    },
    check: () => checkForNews(shop),
    Layer: () => (
      <>
        {shop.isOpen.value && <ShopWindow shop={shop} />}
        <consent.View />
        {registry.canInstall && <veil.View />}
      </>
    ),
  };
}
