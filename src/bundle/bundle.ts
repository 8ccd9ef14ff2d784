import type { Notice } from './errors.ts';
import type { Permission } from './permissions.ts';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A bundle's files by path: relative, with forward slashes, in Unicode form NFC. Text is UTF-8. */
export type Files = Map<string, Uint8Array<ArrayBuffer>>;

/** A validated bundle, the same whatever format it was written in. */
export interface Bundle {
  manifest: Manifest;
  files: Files;
  warnings: Notice[];
}

/** A manifest with every default filled in. Each path in it is a key of the bundle's `files`. */
export type Manifest = WidgetManifest;

export type BundleType = Manifest['type'];

interface CommonManifest {
  /** The name of its folder under `src/formats/`. */
  format: string;
  slug: string;
  /** The key of its mount in `window.desktopModeWidgets`. */
  id: string;
  name: string;
  label: string;
  version: string;
  description: string;
  author: string;
  category: string;
  tags: string[];
  /** A Dashicon class, such as `dashicons-clock`. */
  dashicon?: string;
  iconFile?: string;
  preview?: string;
  /** WordPress capabilities that the user must have. */
  capabilities: string[];
  /** Origins that it asks to reach. */
  network: string[];
  permissions: Permission[];
}

/** Card dimensions in CSS pixels, with min ≤ default ≤ max. */
export interface SizeLimits {
  minWidth: number;
  minHeight: number;
  maxWidth?: number;
  maxHeight?: number;
  defaultWidth: number;
  defaultHeight: number;
}

export interface WidgetManifest extends CommonManifest {
  type: 'widget';
  entry: string;
  css: string[];
  size: SizeLimits;
  movable: boolean;
  resizable: boolean;
  /** True if it follows the light and dark themes. Others get the dark card that ODD draws. */
  themed: boolean;
}
