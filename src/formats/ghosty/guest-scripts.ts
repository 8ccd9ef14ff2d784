import type { GetGuestScripts } from '../format.ts';
import type { Extra } from './manifest.ts';

const parts: GetGuestScripts = async (manifest) => {
  const { usesPreact } = manifest.extra as Extra;
  const adapter = await (usesPreact ? import('./guest-preact.ts?guest') : import('./guest.ts?guest'));
  return [adapter.default];
};

export default parts;
