import type { Bundle } from '../../bundle/bundle.ts';
import { unmetRequirement } from '../../catalog/versions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { InstallOptions } from '../../installer/types.ts';
import type { InstalledRecord } from '../../store/types.ts';
import type { Item, Offer } from '../items.ts';
import { type Download, reportProblem, reveal, runAction, type Shop } from '../shop.ts';
import { formatCount } from '../words.ts';

const DOWNLOADS_AT_ONCE = 4;

/** Why this user's account cannot use a bundle, if it cannot. */
export function capabilityObstacle(shop: Shop, about: { capabilities: string[] }): string | undefined {
  const lacking = shop.registry.missingCapabilities(about);
  return lacking.length > 0 ? `It needs ${lacking.join(', ')}, which your account lacks.` : undefined;
}

/** Why this user cannot install an offer, if they cannot. */
export function obstacleTo(shop: Shop, { row }: Offer): string | undefined {
  if (!shop.registry.canInstall) return 'Your account may not install. Ask an administrator.';
  return unmetRequirement(row) ?? capabilityObstacle(shop, row);
}

/**
 * Downloads and checks each offer, then installs the good ones together, with one consent. Those that fail are
 * reported, and whatever they would have replaced stays as it is.
 */
export async function installOffers(
  shop: Shop,
  offers: readonly Offer[],
  options: Pick<InstallOptions, 'alwaysAsk'> = {},
): Promise<InstalledRecord[]> {
  const jobs = offers
    .filter(({ row }) => !shop.downloads.peek().has(row.slug))
    .map((offer) => ({ offer, control: new AbortController() }));
  for (const { offer, control } of jobs) track(shop, offer, { percent: 0, cancel: () => control.abort() });

  const fetched = new Map<Offer, Bundle & InstallOptions>();
  const waiting = jobs.values();
  async function work(): Promise<void> {
    for (const { offer, control } of waiting) {
      try {
        fetched.set(offer, { ...(await fetchWithProgress(shop, offer, control.signal)), ...options });
      } catch (error) {
        const { slug, name } = offer.row;
        reportProblem(
          shop,
          `${name} was not ${shop.items.peek().get(slug)?.update ? 'updated' : 'installed'}`,
          error,
        );
      }
    }
  }

  try {
    await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, work));
    const bundles = jobs.flatMap(({ offer, control }) =>
      control.signal.aborted ? [] : (fetched.get(offer) ?? []),
    );
    return bundles.length > 0 ? await shop.registry.installAll(bundles) : [];
  } finally {
    for (const { offer } of jobs) track(shop, offer, undefined);
  }
}

/** Installs one offer and shows its tile, unless the user has gone on to something else meanwhile. */
export function install(shop: Shop, offer: Offer): Promise<void> {
  const { slug, name, type } = offer.row;
  const from = shop.route.peek();
  return runAction(shop, `${name} was not installed`, async () => {
    const records = await installOffers(shop, [offer]);
    if (records.length === 0) return;
    const tileInSight = !from.slug && (from.page === type || shop.query.peek() !== '');
    if (shop.route.peek() !== from) shop.toasts.show(`${name} is installed.`);
    else if (tileInSight) shop.flashed.value = [slug];
    else reveal(shop, records);
  });
}

export function update(shop: Shop, items: readonly Item[]): Promise<void> {
  return runAction(shop, 'Nothing was updated', async () => {
    const [first, ...rest] = await installOffers(
      shop,
      items.flatMap(({ offer }) => offer ?? []),
    );
    if (!first) return;
    const { name, version } = first.manifest;
    const what = rest.length > 0 ? formatCount(rest.length + 1, 'bundle') : `${name} to ${version}`;
    shop.toasts.show(`Updated ${what}.`);
  });
}

async function fetchWithProgress(
  shop: Shop,
  offer: Offer,
  signal: AbortSignal,
): Promise<Bundle & InstallOptions> {
  const { row } = offer;
  const obstacle = obstacleTo(shop, offer);
  if (obstacle) throw new DeskshopError('catalog_incompatible', obstacle);
  const { fetchBundle } = await import('../../installer/catalogs/fetch-bundle.ts');
  return fetchBundle(shop.registry, offer, {
    signal,
    onProgress(received) {
      const shown = shop.downloads.peek().get(row.slug);
      const percent = Math.min(Math.floor((100 * received) / row.size), 100);
      if (shown && shown.percent !== percent) track(shop, offer, { ...shown, percent });
    },
  });
}

function track(shop: Shop, { row }: Offer, state: Download | undefined): void {
  const downloads = new Map(shop.downloads.peek());
  if (state) downloads.set(row.slug, state);
  else downloads.delete(row.slug);
  shop.downloads.value = downloads;
}
