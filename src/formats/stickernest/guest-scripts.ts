import { readScripts } from '../../bundle/packed-files.ts';
import type { GetGuestScripts } from '../format.ts';
import guestScript from './guest.ts?guest';
import type { Extra } from './manifest.ts';
import { findSocialUsage } from './social/usage.ts';

/** The code decides, and not the stored permissions, because an older Deskshop may have installed the bundle. */
const getGuestScripts: GetGuestScripts = async (manifest, _view, files) => {
  const code = (await readScripts(files)).join('\n');
  const { permissions } = findSocialUsage(code, (manifest.extra as Extra).original.permissions);
  return permissions.length > 0 ? [(await import('./social/script.ts')).default, guestScript] : [guestScript];
};

export default getGuestScripts;
