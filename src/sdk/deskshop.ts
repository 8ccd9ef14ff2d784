import type { BundleType } from '../bundle/bundle.ts';
import type { OddWidgetContext } from './context.ts';
import type { HostData } from './host-data.ts';

/** One installed bundle. */
export interface InstalledBundle {
  slug: string;
  /** For a widget, its key in `window.desktopModeWidgets`. */
  id: string;
  type: BundleType;
  format: string;
  name: string;
  version: string;
  source: 'upload' | 'catalog';
  /** Whether it is on the desktop, open or applied. */
  enabled: boolean;
}

/** Every rejection is an error with a `code`. */
export interface Deskshop {
  ready: Promise<void>;
  /** Asks the user's consent, as an upload does. */
  install(file: Blob): Promise<InstalledBundle>;
  /** Empty until `ready`. */
  list(): InstalledBundle[];
  /** Adds a widget, opens an app, or applies a scene, icon set or cursor set. */
  use(slug: string): Promise<void>;
  /** Takes a card, or all that a bundle's id or slug names, off the desktop. Its data is kept. */
  remove(id: string): Promise<void>;
  uninstall(slug: string, options?: { deleteData?: boolean }): Promise<void>;
  /** Shows a short message, as the desktop's own. */
  toast(
    text: string,
    options?: { duration?: number; action?: { label: string; run(): void } },
  ): Promise<void>;
  /** Lets every widget save, then takes away all that was added to the page. Nothing stored is deleted. */
  destroy(): Promise<void>;
}

/** What `window.desktopModeWidgets` holds for an installed widget. Await its teardown, so that it can save. */
export type SandboxedMount = (
  container: HTMLElement,
  ctx?: { storage?: OddWidgetContext['storage'] & { keys?(): string[] }; close?(): void },
) => () => Promise<void>;

export interface CommonOptions {
  /** Keeps this desktop's storage apart from others on the same origin. */
  namespace?: string;
  /** The user's capabilities, which manifests' `capabilities` are checked against. By default, all. */
  capabilities?: readonly string[];
  /** The theme until the user chooses one. */
  theme?: 'light' | 'dark' | 'system';
  hostData?: HostData;
  /** Runs no bundle's code. */
  safe?: boolean;
  /** For a page with a Content Security Policy: an empty page of the same origin, served without one. */
  frameUrl?: string;
  /** Lets Deskshop forbid the page every frame but `frameUrl`, which makes widgets start sooner. */
  restrictFrames?: boolean;
}

export interface DeskshopOptions extends CommonOptions {
  /** The catalogs that the Shop starts with: each a `registry.json`, or its folder. */
  catalogs?: readonly (string | { url: string; publicKey?: string })[];
}

export interface RegistryOptions extends CommonOptions {
  /** Asks the user whether to install. `asks` are sentences. By default, the browser's `confirm` asks. */
  consent?(bundles: { name: string; version: string; asks: string[] }[]): boolean | Promise<boolean>;
  /** Shows a short message. `from` names the widget that speaks. By default it goes to the console. */
  toast?(text: string, from?: string): void;
}
