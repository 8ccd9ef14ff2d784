import type { PartsFor } from '../format.ts';
import classic from './guest.ts?guest';
import globals from './guest-globals.ts?guest';

const text = ({ default: source }: { default: string }): string => source;

/** The rarer parts go only to bundles whose code mentions what they provide. */
const partsFor: PartsFor = async (manifest, view, files) => {
  const scripts = [...files].filter(([path]) => /\.(m?js|html?)$/i.test(path) || path === manifest.entry);
  const code = (await Promise.all(scripts.map(([, file]) => file.text()))).join('\n');

  async function main(): Promise<string[]> {
    if (manifest.type === 'scene') return (await import('./scene/parts.ts')).default(manifest, view, files);
    if (manifest.type === 'app') return (await import('./app/parts.ts')).default(manifest, view, files);
    const usesModules = /\bimport\s*[\w({*"'.]|\bexport\s*[\w{*]/.test(
      code.replace(/\bimportant\b|\bexports\b/g, ''),
    );
    return [usesModules ? await import('./guest-modules.ts?guest').then(text) : classic];
  }

  const parts = await Promise.all([
    /\bhooks\b/.test(code) ? import('./guest-hooks.ts?guest').then(text) : [],
    code.includes('__odd') && /\b(api|store)\b/.test(code) ? import('./api/guest.ts?guest').then(text) : [],
    main(),
  ]);
  return [globals, ...parts.flat()];
};

export default partsFor;
