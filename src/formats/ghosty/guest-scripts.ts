import type { GetGuestScripts } from '../format.ts';
import type { Extra } from './manifest.ts';

const getGuestScripts: GetGuestScripts = async (manifest) => {
  const { usesPreact } = manifest.extra as Extra;
  const guestScript = await (usesPreact ? import('./guest-preact.ts?guest') : import('./guest.ts?guest'));
  return [guestScript.default];
};

export default getGuestScripts;
