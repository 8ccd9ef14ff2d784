import type { WidgetManifest } from '../bundle/bundle.ts';
import { NATIVE_FORMAT } from '../formats/list.ts';
import type { WidgetDefinition } from '../formats/native/mount-table.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { WidgetInfo } from './types.ts';

export function widgetInfo(manifest: WidgetManifest, record?: InstalledRecord): WidgetInfo {
  const { id, slug, label, description, dashicon, size, movable, resizable, themed } = manifest;
  return { id, slug, label, description, dashicon, size, movable, resizable, themed, record };
}

/**
 * The name that a widget's data is kept under, and that other widgets know it by. A script of the page shares it
 * with a bundle only by taking that bundle's id. Any other has a slash in it, which no slug can.
 */
export function ownerOf(id: string, installed: readonly InstalledRecord[]): string {
  const slug = installed.find(({ manifest }) => manifest.id === id)?.manifest.slug;
  return slug ?? (id.includes('/') ? id.replace(/^odd\//, '') : `page/${id}`);
}

/** What a manifest would say of a widget that a script of the page registered. */
export function manifestOfPageWidget(definition: WidgetDefinition): WidgetManifest {
  const text = (name: string): string | undefined =>
    typeof definition[name] === 'string' ? definition[name] : undefined;
  const pixels = (name: string): number | undefined =>
    Number(definition[name]) > 0 ? Number(definition[name]) : undefined;
  const slug = definition.id.slice(definition.id.lastIndexOf('/') + 1);
  const label = text('label') ?? slug;
  const minWidth = pixels('minWidth') ?? Math.min(180, pixels('defaultWidth') ?? 180);
  const minHeight = pixels('minHeight') ?? Math.min(120, pixels('defaultHeight') ?? 120);
  return {
    type: 'widget',
    format: NATIVE_FORMAT,
    id: definition.id,
    slug,
    name: label,
    label,
    version: '',
    description: text('description') ?? '',
    author: '',
    category: '',
    dashicon: text('icon'),
    capabilities: Array.isArray(definition.capabilities) ? definition.capabilities.map(String) : [],
    entry: '',
    size: {
      minWidth,
      minHeight,
      maxWidth: pixels('maxWidth'),
      maxHeight: pixels('maxHeight'),
      defaultWidth: Math.max(minWidth, pixels('defaultWidth') ?? 280),
      defaultHeight: Math.max(minHeight, pixels('defaultHeight') ?? 180),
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
