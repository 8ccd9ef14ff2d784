import { batch } from '@preact/signals';
import type { Manifest } from '../bundle/bundle.ts';
import { CHOICES } from '../bundle/choices.ts';
import { DeskshopError } from '../bundle/errors.ts';
import { putLast, slugsIn, unlist } from '../store/slug-lists.ts';
import type { Library } from './library.ts';
import type { Registry } from './types.ts';

/** What it means to use a bundle of each type. */
export function createUse(
  { entries, layout, prefs }: Library,
  missingCapabilities: Registry['missingCapabilities'],
): Pick<Registry, 'use' | 'putAway' | 'inUse'> {
  const find = (slug: string): Library['entries']['value'][number] | undefined =>
    entries.peek().find((entry) => entry.manifest.slug === slug);

  function usable(slug: string): Manifest {
    const entry = find(slug);
    if (!entry) throw new DeskshopError('not_installed', `"${slug}" is not installed.`);
    const { manifest, revoked } = entry;
    if (revoked) throw new DeskshopError('revoked', `${manifest.name} was withdrawn: ${revoked}`);
    const missing = missingCapabilities(manifest).join(', ');
    if (missing) {
      throw new DeskshopError(
        'missing_capability',
        `${manifest.name} needs a capability you lack: ${missing}.`,
      );
    }
    return manifest;
  }

  return {
    inUse({ type, id, slug }) {
      if (type === 'widget') return layout.enabled.value.includes(id);
      return type === 'app' ? slugsIn(prefs, 'windows').includes(slug) : prefs.get(CHOICES[type]) === slug;
    },
    use(slug) {
      const { type, id } = usable(slug);
      if (type === 'widget') layout.add(id);
      else if (type !== 'app') prefs.set(CHOICES[type], slug);
      else {
        batch(() => {
          putLast(prefs, 'windows', slug);
          unlist(prefs, 'minimized', slug);
        });
      }
    },
    putAway(slug) {
      const manifest = find(slug)?.manifest;
      if (manifest?.type === 'widget') layout.setEnabled(manifest.id, false);
      else if (manifest?.type === 'app') unlist(prefs, 'windows', slug);
      else if (manifest && prefs.get(CHOICES[manifest.type]) === slug)
        prefs.set(CHOICES[manifest.type], undefined);
    },
  };
}
