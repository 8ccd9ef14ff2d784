import { basename, dirname } from 'node:path';
import type { BundleType } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { parseLenientJson } from '../../common/parsing/lenient-json.ts';
import type { Fields } from '../../formats/manifest-file.ts';
import type { SourceFolder } from './folder.ts';
import { sourceFor } from './imports.ts';

/** The folders of a source tree, and what each holds. */
export const DEPARTMENTS: Record<string, BundleType> = {
  widgets: 'widget',
  scenes: 'scene',
  apps: 'app',
  'icon-sets': 'icon-set',
  'cursor-sets': 'cursor-set',
};

/** ODD describes its scenes and its prebuilt apps in a `meta.json`. */
export const MANIFEST_NAMES = ['manifest.json', 'meta.json'];

/** These speak to the editor or the catalog. Left out of the bundle, they can change with no new version. */
const NOT_PACKED = ['$schema', 'catalog', 'catalog_channel', 'catalog_status', 'catalogStatus', 'visibility'];

const DEFAULT_FILES: Partial<Record<BundleType, Fields>> = {
  widget: { entry: 'widget.js' },
  scene: { entry: 'scene.js', preview: 'preview.webp', wallpaper: 'wallpaper.webp' },
  app: { entry: 'index.html' },
};

export function readFields(folder: SourceFolder): Fields | undefined {
  const name = MANIFEST_NAMES.find(folder.has);
  if (!name) return undefined;
  const fields: unknown = parseLenientJson(folder.read(name), name, /^version$/);
  if (isRecord(fields)) return fields;
  throw new DeskshopError('invalid_manifest', `${name} must hold one object, in braces.`);
}

/** Fills in what a source may leave unsaid, and a bundle may not. */
export function completeManifest(folder: SourceFolder, typed: Fields): Fields {
  const type = typed.type ?? DEPARTMENTS[basename(dirname(folder.root))] ?? typeByContent(folder, typed);
  const manifest: Fields = {
    type,
    slug: folder.name,
    name: typed.label,
    ...DEFAULT_FILES[type as BundleType],
    ...structuredClone(typed),
  };
  if (typeof manifest.css === 'string') manifest.css = [manifest.css];
  for (const key of NOT_PACKED) delete manifest[key];
  return manifest;
}

/** The objects in a manifest that name an `entry`: itself, and its views. */
export function entryHolders(manifest: Fields): (Fields & { entry: string })[] {
  const views = [manifest, manifest.deskshop].flatMap((place) =>
    isRecord(place) && isRecord(place.views) ? Object.values(place.views) : [],
  );
  return [manifest, ...views].filter(
    (holder): holder is Fields & { entry: string } => isRecord(holder) && typeof holder.entry === 'string',
  );
}

/** True for a source that ODD's builder would publish only on its preview channel. */
export function isPreview(typed: Fields): boolean {
  const nested = isRecord(typed.catalog) ? (typed.catalog.channel ?? typed.catalog.status) : undefined;
  const channel =
    nested ?? typed.catalog_channel ?? typed.catalog_status ?? typed.catalogStatus ?? typed.visibility;
  return /^(preview|draft|test|testing)$/i.test(String(channel).trim());
}

function typeByContent(folder: SourceFolder, typed: Fields): BundleType {
  if (typed.icons) return 'icon-set';
  if (typed.effects) return 'cursor-set';
  if (sourceFor(folder, 'scene.js')) return 'scene';
  return folder.has('index.html') && !sourceFor(folder, 'widget.js') ? 'app' : 'widget';
}
