// The check of a widget that a model has written. It runs in the worker thread.
import type { Files } from '../../../bundle/bundle.ts';
import { DeskshopError } from '../../../common/errors.ts';
import { decodeUtf8 } from '../../../common/text.ts';
import { buildBundle, parseScript } from '../../extensions/bundle.ts';

const fail = (message: string): DeskshopError => new DeskshopError('invalid_entry', message);

/** Throws unless the files are a widget that can mount. It returns the validator's warnings. */
export async function checkWidget(name: string, input: Files): Promise<string[]> {
  const { manifest, files, warnings } = await buildBundle(input);
  if (manifest.type !== 'widget' || manifest.slug !== name)
    throw new DeskshopError(
      'invalid_manifest',
      `manifest.json must have the type "widget" and the slug "${name}".`,
    );
  for (const [path, bytes] of files) {
    if (!/\.m?js$/i.test(path)) continue;
    const source = decodeUtf8(bytes);
    const { body } = parseScript(source, path);
    for (const node of body) {
      const imported = 'source' in node && node.source?.value;
      if (typeof imported === 'string' && !files.has(resolveImport(imported, path)))
        throw fail(`${path} imports "${imported}", which is not one of the files. There are no packages.`);
    }
    const hasMount =
      body.some(({ type }) => type.startsWith('Export')) || source.includes('desktopModeWidgets');
    if (path === manifest.entry && !hasMount)
      throw fail(`${path} has no mount. Write: export default (container, ctx) => { … };`);
  }
  return warnings.map(({ message }) => message);
}

function resolveImport(specifier: string, from: string): string {
  return /^\.{0,2}\//.test(specifier) ? new URL(specifier, `file:///${from}`).pathname.slice(1) : '';
}
