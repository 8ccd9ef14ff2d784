import { type Bundle, hasCode } from '../bundle/bundle.ts';
import type { Permission } from '../bundle/permissions.ts';
import { DeskshopError } from '../common/errors.ts';
import { getMediaType } from '../common/media-types.ts';
import type { Store } from '../store/store.ts';
import type { ConsentRequest, InstallerOptions } from './types.ts';

/** Returns what the consent dialog shows about a bundle. */
export function describeForConsent(
  store: Store,
  bundle: Bundle,
  asks: Permission[],
): ConsentRequest['bundles'][number] {
  const { manifest, files, warnings } = bundle;
  const path = manifest.iconFile ?? '';
  const icon = files.get(path);
  const iconFile = icon && new Blob([icon], { type: getMediaType(path) });
  return { manifest, asks, replaces: store.find(manifest.slug), warnings, iconFile };
}

/** Throws `consent_declined` unless the user agrees. */
export async function askConsent(
  { prompts, codeConsent }: InstallerOptions,
  request: Omit<ConsentRequest, 'firstCode'>,
): Promise<void> {
  const includesCode = request.bundles.some(({ manifest }) => hasCode(manifest));
  if (!(await prompts.consent({ ...request, firstCode: includesCode && !codeConsent.get() }))) {
    throw new DeskshopError('consent_declined', `The ${request.kind} was declined, and nothing was stored.`);
  }
  if (includesCode) codeConsent.set();
}
