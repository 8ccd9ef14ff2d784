import { batch } from '@preact/signals';
import { DeskshopError, errorMessage, isCancellation } from '../../../common/errors.ts';
import type { StartingBundle, StartingDesktop } from '../../../protocol/offers.ts';
import type { Registry } from '../../../registry/types.ts';
import { setPinned } from '../../../store/pins.ts';
import type { DesktopContext } from '../../context.ts';
import { findInstalled } from '../../installed.ts';
import { fetchCatalogs, findOffer } from './sources.ts';

const APPLIED_TYPES = { scene: 'scene', iconSet: 'icon-set', cursorSet: 'cursor-set' } as const;

/**
 * Installs what is missing of the starting desktop, after one consent, and adds its pages. It replaces nothing that
 * the user has: no bundle, card or choice. It resolves to false, with nothing changed, if they decline.
 */
export async function addStartingDesktop(
  desktop: DesktopContext,
  starting: StartingDesktop,
): Promise<boolean> {
  const { registry, toasts } = desktop;
  let failures: Failure[];
  try {
    failures = await installMissing(desktop, starting.bundles);
  } catch (error) {
    if (isCancellation(error)) return false;
    throw error;
  }
  const [failure] = failures;
  if (failure && failures.length === starting.bundles.length) throw failure.error;
  batch(() => {
    addPages(registry, starting);
    applyAppearance(registry, starting);
  });
  if (failure) {
    const names = new Intl.ListFormat('en').format(failures.map(({ name }) => name));
    toasts.show(`The starting desktop was added without ${names}. ${errorMessage(failure.error)}`, {
      tone: 'error',
    });
  }
  return true;
}

interface Failure {
  name: string;
  error: unknown;
}

async function installMissing({ installer }: DesktopContext, bundles: StartingBundle[]): Promise<Failure[]> {
  const client = await fetchCatalogs(installer);
  const failures: Failure[] = [];
  const offers = bundles.flatMap((bundle) => {
    if (client.items.peek().get(bundle.slug)?.record) return [];
    const offer = findOffer(client, installer, bundle);
    if (offer) return offer;
    const error = new DeskshopError(
      'not_found',
      `${bundle.name} is not on offer now. Check your connection, or ask an administrator.`,
    );
    failures.push({ name: bundle.name, error });
    return [];
  });
  await client.installOffers(offers, {
    alwaysAsk: true,
    onError: ({ row }, error) => failures.push({ name: row.name, error }),
  });
  return failures;
}

/** The only page of an empty desktop becomes the starting desktop's first. Every other page is new. */
function addPages(registry: Registry, { pages }: StartingDesktop): void {
  const { layout } = registry;
  const [first, second] = layout.pages.list.peek();
  const isShown = (widgetId: string): boolean => registry.widgets.peek().some(({ id }) => id === widgetId);
  const isEmpty = !second && !layout.cards.peek().some(({ widgetId }) => isShown(widgetId));
  const pageIds = pages.map(({ name, cards }, index) => {
    const reused = index === 0 && isEmpty ? first : undefined;
    const freeName = findFreeName(registry, name, reused?.id);
    if (reused && reused.name !== freeName) layout.pages.rename(reused.id, freeName);
    const pageId = (reused ?? layout.pages.add(freeName)).id;
    for (const { slug, wide, narrow } of cards) {
      const widget = findInstalled(registry, 'widget', slug);
      if (widget) layout.add(widget.manifest.id, { pageId, wide, narrow });
    }
    return pageId;
  });
  if (pageIds[0]) layout.pages.show(pageIds[0]);
}

function findFreeName({ layout }: Registry, name: string, ownId?: string): string {
  const taken = layout.pages.list.peek().flatMap((page) => (page.id === ownId ? [] : page.name));
  let freeName = name;
  for (let number = 2; taken.includes(freeName); number++) freeName = `${name} (${number})`;
  return freeName;
}

function applyAppearance(registry: Registry, { appearance, bundles }: StartingDesktop): void {
  const { prefs } = registry;
  const isChosen = (name: keyof typeof appearance): boolean => prefs.get(name) !== undefined;
  // A scene covers a still wallpaper, so the two count as one choice.
  const kept = isChosen('wallpaper') || isChosen('scene') ? ['wallpaper', 'scene'] : [];
  const isFree = (name: keyof typeof appearance): boolean => !isChosen(name) && !kept.includes(name);
  for (const name of ['theme', 'accent', 'wallpaper'] as const) {
    if (appearance[name] && isFree(name)) prefs.set(name, appearance[name]);
  }
  for (const name of ['scene', 'iconSet', 'cursorSet'] as const) {
    const record = findInstalled(registry, APPLIED_TYPES[name], appearance[name]);
    if (record && isFree(name)) registry.use(record.manifest.slug);
  }
  for (const { slug, isPinned } of bundles) {
    if (isPinned && findInstalled(registry, 'app', slug) && prefs.get(`pinned:${slug}`) === undefined)
      setPinned(prefs, slug, true);
  }
}
