import { type Bundle, holdsCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../bundle/errors.ts';
import { mediaTypeOf } from '../../bundle/media-types.ts';
import type { Grant } from '../../bundle/permissions.ts';
import type { Store } from '../../store/store.ts';
import type { ConsentRequest, LibraryOptions } from '../library.ts';

/** What the user is shown of a bundle. */
export function describe(store: Store, bundle: Bundle, asks: Grant[]): ConsentRequest['bundles'][number] {
  const { manifest, files, warnings } = bundle;
  const path = manifest.iconFile ?? '';
  const icon = files.get(path);
  const iconFile = icon && new Blob([icon], { type: mediaTypeOf(path) });
  return { manifest, asks, replaces: store.find(manifest.slug), warnings, iconFile };
}

/** Throws `consent_declined` unless the user agrees. */
export async function askConsent(
  { prompts, codeConsent }: LibraryOptions,
  request: Omit<ConsentRequest, 'firstCode'>,
): Promise<void> {
  const code = request.bundles.some(({ manifest }) => holdsCode(manifest));
  if (!(await prompts.consent({ ...request, firstCode: code && !codeConsent.get() }))) {
    throw new DeskshopError('consent_declined', `The ${request.kind} was declined, and nothing was stored.`);
  }
  if (code) codeConsent.set();
}
