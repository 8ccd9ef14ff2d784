import { batch } from '@preact/signals';
import type { Manifest } from '../bundle/bundle.ts';
import { DeskshopError } from '../common/errors.ts';
import type { Installer } from '../installer/types.ts';
import { APPLIED_PREFS } from '../services/desktop/applied-prefs.ts';
import { appendSlug, removeSlug } from '../store/slug-lists.ts';
import type { InstalledRecord } from '../store/types.ts';
import { isInUse } from './in-use.ts';
import type { Registry } from './types.ts';

/** Implements adding, opening or applying a bundle, depending on its type, and the reverse. */
export function createUse(
  { installed, findMissingCapabilities }: Installer,
  { layout, prefs }: Pick<Registry, 'layout' | 'prefs'>,
): Pick<Registry, 'use' | 'stopUsing' | 'inUse'> {
  const find = (slug: string): InstalledRecord | undefined =>
    installed.peek().find((record) => record.manifest.slug === slug);

  function requireUsable(slug: string): Manifest {
    const record = find(slug);
    if (!record) throw new DeskshopError('not_installed', `"${slug}" is not installed.`);
    const { manifest, revoked, needsReview } = record;
    if (revoked) throw new DeskshopError('revoked', `${manifest.name} was revoked: ${revoked}`);
    if (needsReview) {
      throw new DeskshopError(
        'not_available',
        `${manifest.name} was replaced on this site. Review it in the Shop first.`,
      );
    }
    const missing = findMissingCapabilities(manifest).join(', ');
    if (missing) {
      throw new DeskshopError(
        'missing_capability',
        `${manifest.name} needs a capability you lack: ${missing}.`,
      );
    }
    return manifest;
  }

  return {
    inUse: (manifest) => isInUse({ layout, prefs }, manifest),
    use(slug) {
      const { type, id } = requireUsable(slug);
      if (type === 'widget') layout.add(id);
      else if (type !== 'app') prefs.set(APPLIED_PREFS[type], slug);
      else {
        batch(() => {
          appendSlug(prefs, 'windows', slug);
          removeSlug(prefs, 'minimized', slug);
        });
      }
    },
    stopUsing(slug) {
      const manifest = find(slug)?.manifest;
      if (manifest?.type === 'widget') layout.setEnabled(manifest.id, false);
      else if (manifest?.type === 'app') removeSlug(prefs, 'windows', slug);
      else if (manifest && prefs.get(APPLIED_PREFS[manifest.type]) === slug)
        prefs.set(APPLIED_PREFS[manifest.type], undefined);
    },
  };
}
