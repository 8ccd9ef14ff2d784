import { effect, untracked } from '@preact/signals';
import { hasCode, type Manifest } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { sleep } from '../../common/time.ts';
import type { Caller, ServiceHost, ViewTarget } from '../../services/types.ts';
import { getHostedCardId, isPaused, listRunningCards } from '../../store/cards.ts';
import { isOwnCard } from '../../store/share-markers.ts';
import { readSlugs } from '../../store/slug-lists.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { isInUse } from '../in-use.ts';
import type { Instance } from '../types.ts';

export type RunView = (target: ViewTarget, container: HTMLElement) => Instance;

const START_TIMEOUT_MS = 15_000;
/** The browser needs a moment to end a frozen process, or the new frame would join it. */
const HUNG_RETRY_DELAY_MS = 1500;
const backgroundsByHost = new WeakMap<ServiceHost, Map<string, Instance>>();

/**
 * Resolves to a mounted frame that can handle a call to the bundle: its background view, or else its main
 * view. It never starts a widget that the user has paused or removed.
 */
export async function ensureRunning(
  host: ServiceHost,
  run: RunView,
  slug: string,
  retriesHung = false,
): Promise<Caller> {
  const record = host.runnable.peek().find(({ manifest }) => manifest.slug === slug);
  const manifest = record?.manifest;
  if (!manifest || !hasCode(manifest))
    throw new DeskshopError('not_installed', `"${slug}" is not installed.`);
  if (isPaused(host.layout, manifest.id))
    throw new DeskshopError('not_available', `${manifest.name} is paused. Resume it first.`);
  const hasMainView =
    listRunningCards(host.layout, manifest.id).length > 0 ||
    readSlugs(host.prefs, 'windows').includes(slug) ||
    host.callers.peek().some((caller) => isMainView(slug, caller));
  const background = manifest.views.find(
    ({ kind, standsIn }) => kind === 'background' && !(standsIn && hasMainView),
  );
  const view = background?.name;
  const cardId = findBackgroundCardId(host, manifest);
  if (cardId === undefined || !(background || hasMainView))
    throw new DeskshopError('not_available', `${manifest.name} is not running. Put it on the desktop first.`);
  if (background) {
    if (manifest.type === 'widget' && !host.layout.enabled.peek().includes(manifest.id))
      host.layout.reserveFirstCard(manifest.id);
    const instance = startBackground(host, run, record, { slug, cardId, view }, background.standsIn);
    await retryIfFailed(instance, retriesHung);
    const state = instance.state.peek();
    if (state.status === 'failed')
      throw new DeskshopError('not_available', `${manifest.name}: ${state.message}`);
  } else if (manifest.type === 'widget') requestCardIfNeeded(host, manifest);
  const find = (): Caller | undefined =>
    [host.active.peek(), ...host.callers.peek()].find(
      (caller) =>
        caller?.slug === slug &&
        caller.view === view &&
        (background ? caller.cardId === cardId : answersCalls(host, manifest.id, caller.cardId)),
    );

  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      unsubscribe();
      reject(new DeskshopError('timeout', `${manifest.name} did not start.`));
    }, START_TIMEOUT_MS);
    const unsubscribe = host.callers.subscribe(async () => {
      const caller = find();
      if (!caller) return;
      await caller.mounted;
      clearTimeout(timer);
      unsubscribe();
      resolve(caller);
    });
  });
}

async function retryIfFailed(instance: Instance, retriesHung: boolean): Promise<void> {
  const state = instance.state.peek();
  if (state.status !== 'failed') return;
  if (state.code === 'hung') {
    if (!retriesHung) return;
    await sleep(HUNG_RETRY_DELAY_MS);
  }
  if (instance.state.peek() === state) instance.retry();
}

/** A card on a page that has not been shown has no frame yet. One on the page in view is about to get one. */
function requestCardIfNeeded(host: ServiceHost, { id, slug }: Manifest): void {
  if (host.callers.peek().some((caller) => isMainView(slug, caller) && answersCalls(host, id, caller.cardId)))
    return;
  const cards = listRunningCards(host.layout, id).filter((card) => answersCalls(host, id, card.id));
  const card = cards.find(({ pageId }) => pageId === host.layout.pages.currentId.peek()) ?? cards[0];
  if (card) host.requestCard(card.id);
}

/** What is meant for the user's own card must not end up in one that someone else shares with them. Reactive. */
function answersCalls(host: ServiceHost, widgetId: string, cardId: string): boolean {
  return (
    isOwnCard(host.prefs, cardId) ||
    !listRunningCards(host.layout, widgetId).some(({ id }) => isOwnCard(host.prefs, id))
  );
}

function isMainView(slug: string, caller: Caller): boolean {
  return caller.slug === slug && caller.view === undefined;
}

/**
 * Returns the card whose data a background view uses, or nothing if the view must not run. A widget that has
 * never had a card uses the id that its first card will have. Reactive.
 */
function findBackgroundCardId(
  host: ServiceHost,
  { id, type }: Pick<Manifest, 'id' | 'type'>,
): string | undefined {
  const { layout, callers } = host;
  if (type !== 'widget') return id;
  if (layout.cards.value.some(({ widgetId }) => widgetId === id))
    return listRunningCards(host.layout, id).find((card) => answersCalls(host, id, card.id))?.id;
  const isShownByHost = callers.value.some(({ cardId }) => cardId === getHostedCardId(id));
  return layout.wasRemoved(id) && !isShownByHost ? undefined : layout.getFirstCardId(id);
}

/**
 * Starts a background view, unless it is running. It stops when its code is replaced, its card is paused or
 * removed, or its app or scene is closed. A view with `standsIn` also stops when the main view starts.
 */
function startBackground(
  host: ServiceHost,
  run: RunView,
  { manifest, revision }: InstalledRecord,
  target: ViewTarget,
  standsIn?: boolean,
): Instance {
  const started = backgroundsByHost.get(host) ?? new Map<string, Instance>();
  backgroundsByHost.set(host, started);
  const instance = started.get(target.slug);
  if (instance) return instance;
  const container = document.body.appendChild(Object.assign(document.createElement('div'), { hidden: true }));
  const running = run(target, container);
  started.set(target.slug, running);
  async function stop(): Promise<void> {
    if (started.get(target.slug) !== running) return;
    started.delete(target.slug);
    host.signal.removeEventListener('abort', stop);
    // The effect's first run may call this, before `dispose` is assigned.
    queueMicrotask(() => dispose());
    await running.stop();
    container.remove();
  }
  let wasInUse = false;
  const dispose = effect(() => {
    const inUse = manifest.type !== 'widget' && isInUse(host, manifest);
    const mustStop =
      (wasInUse && !inUse) ||
      !host.runnable.value.some((record) => record.revision === revision) ||
      findBackgroundCardId(host, manifest) !== target.cardId ||
      (standsIn && host.callers.value.some((caller) => isMainView(target.slug, caller)));
    wasInUse = inUse;
    if (mustStop) void untracked(stop);
  });
  host.signal.addEventListener('abort', stop);
  return running;
}
