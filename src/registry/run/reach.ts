import { holdsCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../bundle/errors.ts';
import type { Caller, Host, Target } from '../../services/service.ts';
import type { Instance } from '../types.ts';

type Run = (target: Target, container: HTMLElement) => Instance;

const START_MILLISECONDS = 15_000;
const backgrounds = new WeakMap<Host, Map<string, Instance>>();

/** A mounted frame of a bundle that can answer a call: its background view, or else its main one. */
export async function reach(host: Host, run: Run, slug: string): Promise<Caller> {
  const manifest = host.entries.peek().find((entry) => entry.manifest.slug === slug)?.manifest;
  if (!manifest || !holdsCode(manifest))
    throw new DeskshopError('not_installed', `"${slug}" is not installed.`);
  const view = manifest.views.find(({ kind }) => kind === 'background')?.name;
  const find = (): Caller | undefined =>
    [host.active.peek(), ...host.callers.peek()].find(
      (caller) => caller?.slug === slug && caller.view === view,
    );

  const windows = host.prefs.get('windows');
  const isComing =
    host.layout.cards.peek().some(({ widgetId, paused }) => widgetId === manifest.id && !paused) ||
    (Array.isArray(windows) && windows.includes(slug));
  if (view) startBackground(host, run, { slug, copy: manifest.id, view });
  else if (!find() && !isComing) {
    throw new DeskshopError('not_available', `${manifest.name} is not running. Put it on the desktop first.`);
  }

  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      unsubscribe();
      reject(new DeskshopError('timeout', `${manifest.name} did not start.`));
    }, START_MILLISECONDS);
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

function startBackground(host: Host, run: Run, target: Target): void {
  const started = backgrounds.get(host) ?? new Map<string, Instance>();
  backgrounds.set(host, started);
  const instance = started.get(target.slug);
  if (instance) {
    const state = instance.state.peek();
    if (state.status === 'failed' && state.code !== 'hung') instance.retry();
    return;
  }
  const container = document.body.appendChild(Object.assign(document.createElement('div'), { hidden: true }));
  started.set(target.slug, run(target, container));
  host.signal.addEventListener('abort', () => container.remove());
}
