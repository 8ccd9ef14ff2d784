import type { GetGuestScripts } from '../format.ts';
import type { Extra } from './extra.ts';

const getGuestScripts: GetGuestScripts = async (manifest, view) => {
  const runsHandler = view?.kind === 'background' && (manifest.extra as Extra).handler;
  const guestScript = await (runsHandler ? import('./guest-handler.ts?guest') : import('./guest.ts?guest'));
  return [guestScript.default];
};

export default getGuestScripts;
