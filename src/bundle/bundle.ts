import type { Notice } from '../common/errors.ts';
import type { Json } from '../common/json.ts';
import type { Form } from '../forms/form.ts';
import type { NamedPermission } from './permissions.ts';

/** A bundle's files by path: relative, with forward slashes, in Unicode form NFC. Text is UTF-8. */
export type Files = Map<string, Uint8Array<ArrayBuffer>>;

/** A validated bundle. It has the same shape for every format. */
export interface Bundle {
  manifest: Manifest;
  files: Files;
  warnings: Notice[];
}

/** A manifest with every default filled in. Each path in it is a key of the bundle's `files`. */
export type Manifest = CodeManifest | IconSetManifest | CursorSetManifest;

/** A bundle that contains code, and so needs consent and a sandbox. */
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
  /** The format's key in `FORMATS`. */
  format: string;
  slug: string;
  /** The key of the bundle's mount in `window.desktopModeWidgets`. */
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
  /** The origins that the bundle asks to connect to. */
  network: string[];
  permissions: NamedPermission[];
  /** WordPress REST routes that the bundle asks to read, such as `/wp/v2/posts`. */
  routes: string[];
  /** The connectors that the bundle asks to call, each as `name` or as `name/function`. */
  connectors?: string[];
}

export interface Port {
  id: string;
  label: string;
  /** Such as `number`, `string`, `boolean`, `object`, `array`, `trigger` or `any`. */
  type: string;
  /** True if `type` only guides wiring, and values are not checked against it. */
  loose?: boolean;
}

export interface Command {
  id: string;
  title: string;
  /** What the palette asks for before it runs the command. */
  form?: Form;
  /** How long the palette waits for its result, if not the usual 30 seconds. */
  timeoutMs?: number;
}

/** Something that a bundle draws or runs besides its main view, in its own frame. */
export interface View {
  /** Unique in the bundle. A bundle with one view of a kind names it after the kind. */
  name: string;
  /**
   * A `bar` view is in the desktop's top bar. A `background` view is hidden, and handles calls and commands.
   */
  kind: 'fullscreen' | 'settings' | 'bar' | 'background';
  title: string;
  /** Absent if the main entry file draws this view. */
  entry?: string;
  backButton?: boolean;
  /** True for a `background` view that runs the main view's code. It runs only while the main view does not. */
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
  /** The functions that other bundles may call: the version of each, by name. */
  exposes: Record<string, string>;
  /** The name of the connector that this bundle belongs to. The connector answers its commands and calls. */
  connector?: string;
  /** True if it answers the palette's searches. */
  searchable?: boolean;
  /** The seconds between automatic refreshes. */
  refreshInterval?: number;
  /** Any other data that the format's guest script needs. It is stored with the manifest. */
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
  /** True if the widget follows the light and dark themes. Other widgets get ODD's dark card. */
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
  /** Image paths by role. `odd`, `my-wordpress`, `content-graph`, `recycle-bin` and `fallback` are required. */
  icons: Record<string, string>;
}

export interface CursorSetManifest extends CommonManifest {
  type: 'cursor-set';
  effects: { recipe?: string; accent: string; spark: string; warm: string; ink: string };
}

export function hasCode(manifest: Manifest): manifest is CodeManifest {
  return 'entry' in manifest;
}
