import relativePaths from '../../sandbox/guest/relative-paths.ts?guest';
import services from '../../services/guest.ts?guest';
import type { PartsFor } from '../format.ts';
import type { Extra } from './manifest.ts';

const parts: PartsFor = async (manifest) => {
  const { usesPreact } = manifest.extra as Extra;
  const adapter = await (usesPreact ? import('./guest-preact.ts?guest') : import('./guest.ts?guest'));
  return [services, relativePaths, adapter.default];
};

export default parts;
