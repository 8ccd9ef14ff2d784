import { effect, signal } from '@preact/signals';
import type { Registry } from '../../registry/types.ts';
import { pickAnother, readShuffle } from '../../services/desktop/prefs.ts';
import { listInstalled } from '../installed.ts';

const MINUTE_MS = 60_000;

/**
 * Changes the scene at the interval in the `shuffle` preference. The time when the scene appeared is stored,
 * so that neither a reload nor a second tab affects the timing. Returns the teardown.
 */
export function startShuffle(registry: Registry): () => void {
  const { prefs } = registry;
  const hidden = signal(document.hidden);
  const onVisibilityChange = (): void => {
    hidden.value = document.hidden;
  };
  document.addEventListener('visibilitychange', onVisibilityChange);

  const stop = effect(() => {
    const { enabled, minutes } = readShuffle(prefs.get('shuffle'));
    const since = prefs.get('sceneSince');
    const scene = String(prefs.get('scene') ?? '');
    const slugs = listInstalled(registry, 'scene').map(({ manifest }) => manifest.slug);
    if (!enabled) {
      if (since === undefined) return;
      return schedule(0, () => prefs.set('sceneSince', undefined));
    }
    if (hidden.value || registry.previewedScene.value) return;

    const { slug, time } = Object(since) as Record<string, unknown>;
    if (slug !== scene || typeof time !== 'number' || time > Date.now()) {
      return schedule(0, () => prefs.set('sceneSince', { slug: scene, time: Date.now() }));
    }
    const next = pickAnother(slugs, scene);
    if (next) return schedule(time + minutes * MINUTE_MS - Date.now(), () => prefs.set('scene', next));
  });

  return () => {
    stop();
    document.removeEventListener('visibilitychange', onVisibilityChange);
  };
}

/** Returns a function that cancels the timer. */
function schedule(delayMs: number, work: () => void): () => void {
  const timer = setTimeout(work, delayMs);
  return () => clearTimeout(timer);
}
