import type { WidgetManifest } from '../bundle/bundle.ts';
import { NATIVE_FORMAT } from '../formats/native/id.ts';
import type { WidgetDefinition } from '../formats/native/mount-table.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { WidgetInfo } from './types.ts';

export function toWidgetInfo(manifest: WidgetManifest, record?: InstalledRecord): WidgetInfo {
  const { id, slug, label, description, dashicon, size, movable, resizable, themed } = manifest;
  return { id, slug, label, description, dashicon, size, movable, resizable, themed, record };
}

/**
 * Returns the name that a widget's data is stored under, and that other widgets know it by. A script of the
 * page shares that name with a bundle only if it takes the bundle's id. Any other script's name contains a
 * slash, which no slug can.
 */
export function getOwnerSlug(id: string, installed: readonly InstalledRecord[]): string {
  const slug = installed.find(({ manifest }) => manifest.id === id)?.manifest.slug;
  return slug ?? (id.includes('/') ? id.replace(/^odd\//, '') : `page/${id}`);
}

/** Builds a manifest for a widget that a script of the page registered. */
export function createPageWidgetManifest(definition: WidgetDefinition): WidgetManifest {
  const readText = (name: string): string | undefined =>
    typeof definition[name] === 'string' ? definition[name] : undefined;
  const readPixels = (name: string): number | undefined =>
    Number(definition[name]) > 0 ? Number(definition[name]) : undefined;
  const slug = definition.id.slice(definition.id.lastIndexOf('/') + 1);
  const label = readText('label') ?? slug;
  const minWidth = readPixels('minWidth') ?? Math.min(180, readPixels('defaultWidth') ?? 180);
  const minHeight = readPixels('minHeight') ?? Math.min(120, readPixels('defaultHeight') ?? 120);
  return {
    type: 'widget',
    format: NATIVE_FORMAT,
    id: definition.id,
    slug,
    name: label,
    label,
    version: '',
    description: readText('description') ?? '',
    author: '',
    category: '',
    dashicon: readText('icon'),
    capabilities: Array.isArray(definition.capabilities) ? definition.capabilities.map(String) : [],
    entry: '',
    size: {
      minWidth,
      minHeight,
      maxWidth: readPixels('maxWidth'),
      maxHeight: readPixels('maxHeight'),
      defaultWidth: Math.max(minWidth, readPixels('defaultWidth') ?? 280),
      defaultHeight: Math.max(minHeight, readPixels('defaultHeight') ?? 180),
    },
    movable: definition.movable !== false,
    resizable: definition.resizable !== false,
    themed: definition.themed === true,
    tags: [],
    network: [],
    permissions: [],
    routes: [],
    css: [],
    views: [],
    inputs: [],
    outputs: [],
    commands: [],
    exposes: {},
  };
}
