import type { Manifest } from '../../bundle/bundle.ts';
import type { Installer } from '../../installer/types.ts';
import { readShuffle } from '../../services/desktop/prefs.ts';
import { isPinned, setPinned } from '../../store/pins.ts';
import { installAndReport } from '../install/offers.ts';
import { closeShop, reportProblem, type Shop, withActivity } from '../shop.ts';
import { readWorkspace, type Workspace, writeWorkspace } from './format.ts';

const CHOICES = [
  ['wallpaper', 'scene'],
  ['iconSet', 'icon-set'],
  ['cursorSet', 'cursor-set'],
] as const;

export function exportWorkspace({ installer, registry }: Pick<Shop, 'installer' | 'registry'>): Blob {
  const manifests = listInstalledManifests(installer);
  const pinned = manifests
    .filter((manifest) => manifest.type === 'app' && isPinned(registry.prefs, manifest))
    .map(({ slug }) => slug);
  const inUse = manifests.filter((manifest) => manifest.type !== 'app' && registry.inUse(manifest));
  const shuffle = readShuffle(registry.prefs.get('shuffle'));
  const needed = manifests.filter(
    (manifest) =>
      inUse.includes(manifest) ||
      pinned.includes(manifest.slug) ||
      (shuffle.enabled && manifest.type === 'scene'),
  );
  const chosen = CHOICES.map(([name, type]) => [
    name,
    inUse.find((manifest) => manifest.type === type)?.slug ?? '',
  ]);
  const enabled = registry.layout.enabled.value.flatMap((id) =>
    inUse.filter((manifest) => manifest.id === id).map(({ slug }) => `odd/${slug}`),
  );
  return writeWorkspace({
    name: 'Deskshop workspace',
    prefs: { ...Object.fromEntries(chosen), shuffle, appsPinned: pinned },
    desktop: { widgets: { enabled }, apps: { pinned } },
    content: needed.map(({ type, slug }) => ({ type, slug })),
  });
}

/** Installs what is missing with one consent, then applies the rest. Declining changes nothing. */
export async function importWorkspace(shop: Shop, file: File): Promise<void> {
  try {
    const workspace = await readWorkspace(file);
    const isMissing = (slug: string): boolean => !shop.items.peek().get(slug)?.record;
    const missing = listSlugs(workspace).filter(isMissing);
    if (missing.length > 0) await withActivity(shop, 'Looking in your catalogs…', shop.refresh());
    const offers = missing.flatMap((slug) => shop.items.peek().get(slug)?.offer ?? []);
    await withActivity(
      shop,
      'Fetching what the workspace needs…',
      installAndReport(shop, offers, { alwaysAsk: true }),
    );
    applyWorkspace(shop, workspace);

    const unlisted = missing.filter((slug) => !shop.items.peek().has(slug));
    if (unlisted.length > 0) {
      const reason = `None of your catalogs lists ${unlisted.join(', ')}. Add a catalog that does, and import it again.`;
      reportProblem(shop, 'Part of the workspace is missing', reason);
    }
    if (shop.problems.peek().length > 0) return;
    closeShop(shop);
    shop.toasts.show(`Imported ${workspace.name || file.name}.`);
  } catch (error) {
    reportProblem(shop, `${file.name} was not imported`, error);
  }
}

function listSlugs(workspace: Workspace): string[] {
  const slugs = [
    ...workspace.content.map(({ slug }) => slug),
    ...CHOICES.map(([name]) => workspace.prefs[name] ?? ''),
    ...listWidgets(workspace),
    ...listPinnedApps(workspace),
  ];
  return [...new Set(slugs)].filter(Boolean);
}

function listWidgets({ desktop }: Workspace): string[] {
  return (desktop.widgets.enabled ?? []).map((id) => id.slice(id.lastIndexOf('/') + 1));
}

function listPinnedApps({ desktop, prefs }: Workspace): string[] {
  return [...(desktop.apps.pinned ?? []), ...(prefs.appsPinned ?? [])];
}

/** Adds the workspace's widgets and pinned apps to the existing ones. It never removes a card. */
function applyWorkspace({ installer, registry }: Shop, workspace: Workspace): void {
  const usable = listInstalledManifests(installer).filter(
    (manifest) => installer.findMissingCapabilities(manifest).length === 0,
  );
  const find = (type: Manifest['type'], slug: string | undefined): Manifest | undefined =>
    usable.find((manifest) => manifest.type === type && manifest.slug === slug);
  const use = (manifest: Manifest | undefined): void => {
    if (manifest && !registry.inUse(manifest)) registry.use(manifest.slug);
  };

  for (const [name, type] of CHOICES) {
    use(find(type, workspace.prefs[name]));
    if (workspace.prefs[name] !== '') continue;
    const current = usable.find((manifest) => manifest.type === type && registry.inUse(manifest));
    if (current) registry.stopUsing(current.slug);
  }
  for (const slug of listWidgets(workspace)) use(find('widget', slug));
  for (const slug of listPinnedApps(workspace)) if (find('app', slug)) setPinned(registry.prefs, slug, true);
  if (workspace.prefs.shuffle) registry.prefs.set('shuffle', readShuffle(workspace.prefs.shuffle));
}

function listInstalledManifests(installer: Installer): Manifest[] {
  return installer.installed.value
    .filter(({ revoked, needsReview }) => revoked === undefined && !needsReview)
    .map(({ manifest }) => manifest);
}
