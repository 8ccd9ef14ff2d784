import type { Notice } from '../common/errors.ts';
import type { Json } from '../common/json.ts';
import type { Form } from '../forms/form.ts';
import type { NamedPermission } from './permissions.ts';

/** A bundle's files by path: relative, with forward slashes, in Unicode form NFC. Text is UTF-8. */
export type Files = Map<string, Uint8Array<ArrayBuffer>>;

/** A validated bundle, the same whatever format it was written in. */
export interface Bundle {
  manifest: Manifest;
  files: Files;
  warnings: Notice[];
}

/** A manifest with every default filled in. Each path in it is a key of the bundle's `files`. */
export type Manifest = CodeManifest | IconSetManifest | CursorSetManifest;

/** A bundle that holds code, and so needs consent and a sandbox. */
export type CodeManifest = WidgetManifest | SceneManifest | AppManifest;

export type BundleType = 'widget' | 'scene' | 'app' | 'icon-set' | 'cursor-set';

export const BUNDLE_TYPES = [
  'widget',
  'scene',
  'app',
  'icon-set',
  'cursor-set',
] as const satisfies Manifest['type'][];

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
  permissions: NamedPermission[];
  /** WordPress REST routes that it asks to read, such as `/wp/v2/posts`. */
  routes: string[];
}

export interface Port {
  id: string;
  label: string;
  /** Such as `number`, `string`, `boolean`, `object`, `array`, `trigger` or `any`. */
  type: string;
  /** True if its type guides wiring, but values are not checked against it. */
  loose?: boolean;
}

export interface Command {
  id: string;
  title: string;
  /** What the palette asks for before it runs the command. */
  form?: Form;
}

/** Something that a bundle draws or runs beside its main view, in a frame of its own. */
export interface View {
  /** Unique in the bundle. A bundle with one view of a kind names it after the kind. */
  name: string;
  /** `bar` sits in the desktop's top bar. `background` is unseen, and answers calls and commands. */
  kind: 'fullscreen' | 'settings' | 'bar' | 'background';
  title: string;
  /** Absent if the main entry draws it. */
  entry?: string;
  backButton?: boolean;
  /** True for a `background` view that runs the main view's code, and so is used only while that is not running. */
  standsIn?: boolean;
  width?: number;
}

interface RunnableManifest extends CommonManifest {
  entry: string;
  views: View[];
  settings?: Form;
  inputs: Port[];
  outputs: Port[];
  commands: Command[];
  /** Calls that it answers for other bundles, by name, each with the version of that API. */
  exposes: Record<string, string>;
  /** In seconds. */
  refreshInterval?: number;
  /** Whatever else its format's adapter needs inside the frame. */
  extra?: Json;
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

export interface WidgetManifest extends RunnableManifest {
  type: 'widget';
  css: string[];
  size: SizeLimits;
  movable: boolean;
  resizable: boolean;
  /** True if it follows the light and dark themes. Others get the dark card that ODD draws. */
  themed: boolean;
}

export interface SceneManifest extends RunnableManifest {
  type: 'scene';
  wallpaper: string;
  fallbackColor: string;
}

export interface AppManifest extends RunnableManifest {
  type: 'app';
  window: { title: string; width: number; height: number; minWidth: number; minHeight: number };
  surfaces: { desktop: boolean; taskbar: boolean };
}

interface IconSetManifest extends CommonManifest {
  type: 'icon-set';
  accent?: string;
  /** Paths by role: `odd`, `my-wordpress`, `content-graph`, `recycle-bin` and `fallback` at the least. */
  icons: Record<string, string>;
}

export interface CursorSetManifest extends CommonManifest {
  type: 'cursor-set';
  effects: { recipe?: string; accent: string; spark: string; warm: string; ink: string };
}

export function hasCode(manifest: Manifest): manifest is CodeManifest {
  return 'entry' in manifest;
}
