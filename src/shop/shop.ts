import { batch, type Signal, signal } from '@preact/signals';
import type { BundleType } from '../bundle/bundle.ts';
import { errorMessage } from '../common/errors.ts';
import type { CatalogClient, Installer } from '../installer/types.ts';
import type { Registry } from '../registry/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';

/** A flashed tile is drawn wherever it is in its list, so their number is limited. */
const MOST_FLASHED = 24;

/** What the Shop is built on. */
export interface ShopDependencies {
  installer: Installer;
  registry: Registry;
  toasts: ToastQueue;
}

export type Page =
  BundleType | 'discover' | 'installed' | 'updates' | 'catalogs' | 'backup' | 'screen-time' | 'diagnostics';

export interface ShopRoute {
  page: Page;
  /** The bundle whose sheet is open. */
  slug?: string;
}

/** Something that went wrong, shown until the user dismisses it or tries again. */
export interface Problem {
  title: string;
  message: string;
}

/** What the parts of the Shop share. */
export interface Shop extends ShopDependencies, CatalogClient {
  isOpen: Signal<boolean>;
  route: Signal<ShopRoute>;
  query: Signal<string>;
  /** The bundles that were just installed. */
  flashed: Signal<readonly string[]>;
  /** What is being done with a file, such as "Reading clock.wp". */
  activity: Signal<string | undefined>;
  problems: Signal<readonly Problem[]>;
}

export function createShopState(dependencies: ShopDependencies, client: CatalogClient): Shop {
  return {
    ...dependencies,
    ...client,
    isOpen: signal(false),
    route: signal({ page: 'discover' }),
    query: signal(''),
    flashed: signal([]),
    activity: signal(),
    problems: signal(
      client.invalidSources.map((error) => ({
        title: 'A catalog is left out',
        message: errorMessage(error),
      })),
    ),
  };
}

export function goTo(shop: Shop, place: ShopRoute): void {
  batch(() => {
    shop.route.value = place;
    shop.query.value = '';
    shop.flashed.value = [];
    shop.isOpen.value = true;
  });
}

/** Opens a bundle's sheet over the page, or closes it. */
export function showSheet(shop: Shop, slug: string | undefined): void {
  shop.route.value = { page: shop.route.peek().page, slug };
  // Otherwise the link would open the sheet again after a reload, and do nothing when followed twice.
  if (!slug && /^#shop(\/|$)/.test(location.hash)) {
    history.replaceState(history.state, '', location.pathname + location.search);
  }
}

export function closeShop(shop: Shop): void {
  batch(() => {
    showSheet(shop, undefined);
    shop.isOpen.value = false;
    shop.query.value = '';
    shop.flashed.value = [];
    shop.problems.value = [];
  });
}

/** Goes to the department of what was just installed, and flashes the tiles. */
export function reveal(shop: Shop, records: readonly InstalledRecord[]): void {
  const [first] = records;
  if (!first) return;
  batch(() => {
    goTo(shop, { page: first.manifest.type });
    showSheet(shop, undefined);
    shop.flashed.value = records.slice(0, MOST_FLASHED).map(({ manifest }) => manifest.slug);
  });
}

/** Shows a failure in the Shop, opening it if need be. A choice of the user's is no failure. */
export function reportProblem(shop: Shop, title: string, error: unknown): void {
  const { code, name } = Object(error) as { code?: unknown; name?: unknown };
  if (code === 'consent_declined' || name === 'AbortError') return;
  batch(() => {
    const others = shop.problems.peek().filter((problem) => problem.title !== title);
    shop.problems.value = [...others, { title, message: errorMessage(error) }];
    shop.isOpen.value = true;
  });
}

/** Runs something that the user asked for, and reports its failure under `title`. */
export async function runAction(shop: Shop, title: string, work: () => Promise<unknown>): Promise<void> {
  shop.problems.value = [];
  await work().catch((error: unknown) => reportProblem(shop, title, error));
}

/** Says what is being done until `work` is done. */
export function withActivity<T>(shop: Shop, activity: string, work: Promise<T>): Promise<T> {
  shop.activity.value = activity;
  return work.finally(() => {
    if (shop.activity.peek() === activity) shop.activity.value = undefined;
  });
}
