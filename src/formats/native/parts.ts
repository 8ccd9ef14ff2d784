import type { GetGuestScripts } from '../format.ts';
import globals from '../odd/guest.ts?guest';
import { needsOf } from './needs.ts';
import classic from './widget/guest.ts?guest';

const text = ({ default: source }: { default: string }): string => source;

const getGuestScripts: GetGuestScripts = async (manifest, view, files) => {
  const needs = await needsOf(manifest, files);

  async function main(): Promise<string[]> {
    if (manifest.type === 'scene') return (await import('./scene/parts.ts')).default(manifest, view, files);
    if (manifest.type === 'app') return (await import('./app/parts.ts')).default(manifest, view, files);
    return [needs.modules ? await import('./widget/guest-modules.ts?guest').then(text) : classic];
  }

  const parts = await Promise.all([
    needs.hooks ? import('../odd/guest-hooks.ts?guest').then(text) : [],
    needs.api ? import('../odd/desktop-api.ts?guest').then(text) : [],
    main(),
  ]);
  return [globals, ...parts.flat()];
};

export default getGuestScripts;
