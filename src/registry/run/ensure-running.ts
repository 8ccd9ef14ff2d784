import { hasCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Caller, ServiceHost, ViewTarget } from '../../services/types.ts';
import { readSlugs } from '../../store/slug-lists.ts';
import type { Instance } from '../types.ts';

export type RunView = (target: ViewTarget, container: HTMLElement) => Instance;

const START_TIMEOUT_MS = 15_000;
const backgroundsByHost = new WeakMap<ServiceHost, Map<string, Instance>>();

/**
 * Resolves to a mounted frame that can handle a call to the bundle: its background view, or else its main
 * view.
 */
export async function ensureRunning(host: ServiceHost, run: RunView, slug: string): Promise<Caller> {
  const manifest = host.runnable.peek().find((record) => record.manifest.slug === slug)?.manifest;
  if (!manifest || !hasCode(manifest))
    throw new DeskshopError('not_installed', `"${slug}" is not installed.`);
  const hasMainView =
    host.layout.cards.peek().some(({ widgetId, paused }) => widgetId === manifest.id && !paused) ||
    readSlugs(host.prefs, 'windows').includes(slug) ||
    host.callers.peek().some((caller) => isMainView(slug, caller));
  const background = manifest.views.find(
    ({ kind, standsIn }) => kind === 'background' && !(standsIn && hasMainView),
  );
  const view = background?.name;
  if (background) startBackground(host, run, { slug, cardId: manifest.id, view }, background.standsIn);
  else if (!hasMainView) {
    throw new DeskshopError('not_available', `${manifest.name} is not running. Put it on the desktop first.`);
  }
  const find = (): Caller | undefined =>
    [host.active.peek(), ...host.callers.peek()].find(
      (caller) => caller?.slug === slug && caller.view === view,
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

function isMainView(slug: string, caller: Caller): boolean {
  return caller.slug === slug && caller.view === undefined;
}

/** Starts a background view, unless it is running. A view with `standsIn` stops when the main view starts. */
function startBackground(host: ServiceHost, run: RunView, target: ViewTarget, standsIn?: boolean): void {
  const started = backgroundsByHost.get(host) ?? new Map<string, Instance>();
  backgroundsByHost.set(host, started);
  const instance = started.get(target.slug);
  if (instance) {
    const state = instance.state.peek();
    if (state.status === 'failed' && state.code !== 'hung') instance.retry();
    return;
  }
  const container = document.body.appendChild(Object.assign(document.createElement('div'), { hidden: true }));
  const running = run(target, container);
  started.set(target.slug, running);
  async function stop(): Promise<void> {
    unsubscribe();
    host.signal.removeEventListener('abort', stop);
    started.delete(target.slug);
    await running.stop();
    container.remove();
  }
  const unsubscribe = host.callers.subscribe((callers) => {
    if (standsIn && callers.some((caller) => isMainView(target.slug, caller))) void stop();
  });
  host.signal.addEventListener('abort', stop);
}
