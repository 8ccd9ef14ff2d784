import type { PartsFor } from '../format.ts';
import classic from './guest.ts?guest';
import globals from './guest-globals.ts?guest';
import { needsOf } from './needs.ts';

const text = ({ default: source }: { default: string }): string => source;

const partsFor: PartsFor = async (manifest, view, files) => {
  const needs = await needsOf(manifest, files);

  async function main(): Promise<string[]> {
    if (manifest.type === 'scene') return (await import('./scene/parts.ts')).default(manifest, view, files);
    if (manifest.type === 'app') return (await import('./app/parts.ts')).default(manifest, view, files);
    return [needs.modules ? await import('./guest-modules.ts?guest').then(text) : classic];
  }

  const parts = await Promise.all([
    needs.hooks ? import('./guest-hooks.ts?guest').then(text) : [],
    needs.api ? import('./api/guest.ts?guest').then(text) : [],
    main(),
  ]);
  return [globals, ...parts.flat()];
};

export default partsFor;
