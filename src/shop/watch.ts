import { effect } from '@preact/signals';
import { findRevocation } from '../catalog/format.ts';
import type { InstalledRecord } from '../store/types.ts';
import { goTo, type Shop } from './shop.ts';
import { formatCount } from './words.ts';

const CHECK_EVERY_MS = 6 * 60 * 60 * 1000;
const ANNOUNCED = 'announcedUpdates';

/** Switches off whatever its own catalog has withdrawn, and looks for news every few hours. */
export function watchCatalogs(shop: Shop, life: AbortSignal): void {
  for (const { manifest, revoked } of shop.registry.installed.peek()) {
    if (revoked !== undefined) explainWithdrawal(shop, manifest, revoked);
  }
  const underWay = new Set<string>();
  const stop = effect(() => {
    for (const record of shop.registry.installed.value) {
      const { slug } = record.manifest;
      const reason = withdrawalOf(shop, record);
      if (reason === undefined || reason === record.revoked || underWay.has(slug)) continue;
      underWay.add(slug);
      void switchOff(shop, record, reason).finally(() => underWay.delete(slug));
    }
  });
  const timer = setInterval(() => void checkForNews(shop), CHECK_EVERY_MS);
  life.addEventListener('abort', () => {
    stop();
    clearInterval(timer);
  });
}

/** Why the catalog that a bundle came from has withdrawn this version, if it has. */
export function withdrawalOf(
  shop: Shop,
  record: Pick<InstalledRecord, 'catalog' | 'manifest'>,
): string | undefined {
  const cached = shop.catalogs.list.value.find(({ url }) => url === record.catalog)?.cached;
  return cached && findRevocation(cached.catalog, record.manifest)?.reason;
}

/** Fetches catalogs, and switches on again what they no longer withdraw. */
export async function refresh(shop: Shop, urls?: string[]): Promise<void> {
  const started = Date.now();
  await shop.catalogs.refresh(urls);
  // Only a fresh copy may lift a withdrawal: another tab may know of one that a stored copy lacks.
  const fresh = shop.catalogs.list.peek().filter(({ cached }) => cached && cached.fetchedAt >= started);
  for (const record of shop.registry.installed.peek()) {
    if (record.revoked === undefined || !fresh.some(({ url }) => url === record.catalog)) continue;
    if (withdrawalOf(shop, record) !== undefined) continue;
    await shop.registry.setRevoked(record.manifest.slug, undefined).catch(reportError);
  }
}

/** Fetches the catalogs that something was installed from, and tells of each update until it is seen. */
export async function checkForNews(shop: Shop): Promise<void> {
  const { installed: records, prefs, canInstall } = shop.registry;
  const urls = [...new Set(records.peek().flatMap(({ catalog }) => catalog ?? []))];
  if (urls.length === 0) return;
  await refresh(shop, urls);

  const updates = shop.updates.peek();
  const names = updates.map(({ offer }) => `${offer?.row.slug}@${offer?.row.version}`);
  const announced = prefs.get(ANNOUNCED);
  const known = Array.isArray(announced) ? announced : [];
  if (!canInstall || shop.isOpen.peek() || names.every((name) => known.includes(name))) return;
  const what =
    updates.length === 1 ? `${updates[0]?.about.name} has` : `${formatCount(updates.length, 'bundle')} have`;
  const news = `${what} an update.`;
  // A tab that stays hidden may check many times before the user is back.
  if (shop.toasts.list.peek().some(({ text }) => text === news)) return;
  shop.toasts.show(news, {
    action: { label: 'Review', run: () => goTo(shop, { page: 'updates' }) },
    onSeen: () => prefs.set(ANNOUNCED, names),
  });
}

async function switchOff(shop: Shop, { manifest, revoked }: InstalledRecord, reason: string): Promise<void> {
  // First, so that no reload can leave a widget gone and the user untold.
  if (revoked === undefined) shop.registry.prefs.set(`unexplained:${manifest.slug}`, true);
  try {
    await shop.registry.setRevoked(manifest.slug, reason);
  } catch (error) {
    return reportError(error);
  }
  if (revoked === undefined) explainWithdrawal(shop, manifest, reason);
}

function explainWithdrawal(shop: Shop, { slug, name }: InstalledRecord['manifest'], reason: string): void {
  const { prefs } = shop.registry;
  if (!prefs.get(`unexplained:${slug}`)) return;
  shop.toasts.show(`${name} was switched off by its catalog. Its data is kept. Reason: ${reason}`, {
    tone: 'error',
    duration: 30_000,
    action: { label: 'Details', run: () => goTo(shop, { page: 'installed', slug }) },
    onSeen: () => prefs.set(`unexplained:${slug}`, undefined),
  });
}
