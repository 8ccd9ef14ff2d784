// What a bundle's manifest means for sharing its cards. The server enforces it, and the dialogs explain it.
import type { Manifest } from '../bundle/bundle.ts';
import type { Field } from '../forms/form.ts';
import { needsOwnAccount } from './list.ts';

/** Returns why a bundle's cards cannot be shared, or `undefined` if they can. */
export function findSharingProblem(manifest: Manifest): string | undefined {
  if (needsOwnAccount(manifest))
    return `${manifest.label} shows a connector or an extension of your account, so it would not work for anyone else.`;
  if (manifest.type === 'widget' && manifest.permissions.includes('social-messages'))
    return `${manifest.label} can read your direct messages and may save them, or drafts, in its card. So it cannot be shared.`;
  return undefined;
}

const holdsSecret = ({ type, form }: Field): boolean =>
  type === 'secret' || type === 'credential' || !!form?.fields.some(holdsSecret);

export function hasSecretSettings(manifest: Manifest): boolean {
  return manifest.type === 'widget' && !!manifest.settings?.fields.some(holdsSecret);
}
