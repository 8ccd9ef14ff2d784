import type { BundleFiles } from '../../bundle/packed-files.ts';

/** Returns the text of every file that can hold a script. `entry` counts whatever its extension is. */
export function readScripts(files: BundleFiles, entry?: string): Promise<string[]> {
  const scripts = [...files].filter(([path]) => path === entry || /\.(m?js|html?)$/i.test(path));
  return Promise.all(scripts.map(([, file]) => file.text()));
}
