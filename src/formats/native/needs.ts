import type { CodeManifest } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';

/** Which of the rarer parts of the guest runtime a bundle might use. A frame is given only those. */
export interface Needs {
  hooks: boolean;
  api: boolean;
  modules: boolean;
  services: boolean;
  relativePaths: boolean;
}

const SERVICES = /\b(settings|fullscreen|ports|events|calls|files|queue|notify|onCommand|wordpress)\b/;

const judged = new WeakMap<BundleFiles, Promise<Needs>>();

/** Judges by the words in its code. Minifiers keep these, and a false match costs only a few bytes. */
export function needsOf(manifest: CodeManifest, files: BundleFiles): Promise<Needs> {
  const needs = judged.get(files) ?? judge(manifest, files);
  judged.set(files, needs);
  return needs;
}

async function judge(manifest: CodeManifest, files: BundleFiles): Promise<Needs> {
  const scripts = [...files].filter(([path]) => /\.(m?js|html?)$/i.test(path) || path === manifest.entry);
  const code = (await Promise.all(scripts.map(([, file]) => file.text()))).join('\n');
  const lowerCase = code.toLowerCase();
  const others = [...files.keys()]
    .filter((path) => path !== manifest.entry)
    .map((path) => path.toLowerCase());
  // However a path is put together, its ending or its first folder is spelt out somewhere.
  const pieces = others.flatMap((path) => [path.replace(/.*(?=\.)/, ''), path.split('/')[0] ?? path]);
  const isPlainCard = manifest.type === 'widget' && manifest.views.length === 0;
  const { permissions, routes, inputs, outputs, commands, settings } = manifest;
  const declaresServices = [permissions, routes, inputs, outputs, commands, settings ?? []].flat().length > 0;
  return {
    hooks: /\bhooks\b/.test(code),
    api: code.includes('__odd') && /\b(api|store)\b/.test(code),
    modules: /\b(import|export)(\s+[\w$]|\s*[({*"'.])/.test(code),
    services: !isPlainCard || declaresServices || SERVICES.test(code.replaceAll('__odd.events', '')),
    relativePaths: !isPlainCard || [...new Set(pieces)].some((piece) => lowerCase.includes(piece)),
  };
}
