import { effect, signal } from '@preact/signals';
import type { Registry } from '../../registry/types.ts';
import { pickAnother, readShuffle } from '../../services/desktop/shuffle.ts';
import { installedOfType } from '../installed.ts';

const MINUTE = 60_000;

/**
 * Changes the scene at the interval in the `shuffle` pref. Since when the scene has shown is stored, so that
 * neither a reload nor a second tab alters the pace. Returns the teardown.
 */
export function startShuffle(registry: Registry): () => void {
  const { prefs } = registry;
  const hidden = signal(document.hidden);
  const noteVisibility = (): void => {
    hidden.value = document.hidden;
  };
  document.addEventListener('visibilitychange', noteVisibility);

  const stop = effect(() => {
    const { enabled, minutes } = readShuffle(prefs.get('shuffle'));
    const since = prefs.get('sceneSince');
    const scene = String(prefs.get('scene') ?? '');
    const slugs = installedOfType(registry, 'scene').map(({ manifest }) => manifest.slug);
    const after = (delay: number, work: () => void): (() => void) => {
      const timer = setTimeout(work, delay);
      return () => clearTimeout(timer);
    };
    if (!enabled) return since === undefined ? undefined : after(0, () => prefs.set('sceneSince', undefined));
    if (hidden.value || registry.previewedScene.value) return;

    const { slug, time } = Object(since) as Record<string, unknown>;
    if (slug !== scene || typeof time !== 'number' || time > Date.now()) {
      return after(0, () => prefs.set('sceneSince', { slug: scene, time: Date.now() }));
    }
    const next = pickAnother(slugs, scene);
    if (next) return after(time + minutes * MINUTE - Date.now(), () => prefs.set('scene', next));
  });

  return () => {
    stop();
    document.removeEventListener('visibilitychange', noteVisibility);
  };
}
