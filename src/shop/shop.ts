import { batch, type Signal, signal } from '@preact/signals';
import type { BundleType } from '../bundle/bundle.ts';
import { errorMessage, isCancellation } from '../common/errors.ts';
import type { CatalogClient, Installer } from '../installer/types.ts';
import type { Registry } from '../registry/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { ServerLink } from '../sync/types.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';

/** A highlighted tile is rendered however far down its list it is, so their number is limited. */
const MAX_HIGHLIGHTED = 24;

/** What the Shop is built on. */
export interface ShopDependencies {
  installer: Installer;
  registry: Registry;
  toasts: ToastQueue;
  /** Absent unless a Deskshop server serves the page. */
  server?: ServerLink;
  /** Lays out a starter pack's installed widgets on the desktop, and applies the rest of it. */
  applyStarterPack(slugs: string[]): Promise<void>;
}

export type Page =
  | BundleType
  | 'discover'
  | 'installed'
  | 'updates'
  | 'catalogs'
  | 'backup'
  | 'screen-time'
  | 'extensions'
  | 'review'
  | 'diagnostics';

export interface ShopRoute {
  page: Page;
  /** The bundle whose sheet is open. */
  slug?: string;
  /** The set whose sheet is open. Without a `catalog`, it is the first that has this name. */
  set?: { name: string; catalog?: string };
  /** The extension that the Extensions page shows in place of its list. */
  extensionId?: string;
}

/** Something that went wrong, shown until the user dismisses it or tries again. */
export interface Problem {
  title: string;
  message: string;
}

/** The state that the Shop's components share. */
export interface Shop extends ShopDependencies, CatalogClient {
  isOpen: Signal<boolean>;
  route: Signal<ShopRoute>;
  query: Signal<string>;
  /** The slugs of the bundles that were just installed. */
  highlighted: Signal<readonly string[]>;
  /** The operation in progress, such as "Reading clock.wp". */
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
    highlighted: signal([]),
    activity: signal(),
    problems: signal(
      client.invalidSources.map((error) => ({
        title: 'A catalog is left out',
        message: errorMessage(error),
      })),
    ),
  };
}

export function goTo(shop: Shop, route: ShopRoute): void {
  batch(() => {
    shop.route.value = route;
    shop.query.value = '';
    shop.highlighted.value = [];
    shop.isOpen.value = true;
  });
}

/** Opens a bundle's sheet over the page, or closes whichever sheet is open. */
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
    shop.highlighted.value = [];
    shop.problems.value = [];
  });
}

/** Goes to the department of what was just installed, and highlights the tiles. */
export function revealInstalled(shop: Shop, records: readonly InstalledRecord[]): void {
  const [first] = records;
  if (!first) return;
  batch(() => {
    goTo(shop, { page: first.manifest.type });
    showSheet(shop, undefined);
    shop.highlighted.value = records.slice(0, MAX_HIGHLIGHTED).map(({ manifest }) => manifest.slug);
  });
}

/**
 * Shows a failure in the Shop, and opens the Shop if it is closed. Declining and cancelling are not failures.
 */
export function reportProblem(shop: Shop, title: string, error: unknown): void {
  if (isCancellation(error)) return;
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

/** Shows `activity` until `work` settles. */
export function withActivity<T>(shop: Shop, activity: string, work: Promise<T>): Promise<T> {
  shop.activity.value = activity;
  return work.finally(() => {
    if (shop.activity.peek() === activity) shop.activity.value = undefined;
  });
}
