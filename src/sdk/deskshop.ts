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
  /** True if the bundle is on the desktop (a widget), open (an app) or applied (any other type). */
  enabled: boolean;
}

/** A running desktop. Its methods reject with an error that has a `code`. */
export interface Deskshop {
  ready: Promise<void>;
  /** Installs a bundle. The user is asked for consent, as for an upload. */
  install(file: Blob): Promise<InstalledBundle>;
  /** Returns the installed bundles. The list is empty until `ready` resolves. */
  list(): InstalledBundle[];
  /** Adds a widget, opens an app, or applies a scene, icon set or cursor set. */
  use(slug: string): Promise<void>;
  /** Removes one card by its id, or takes a bundle off the desktop by its id or slug. No data is deleted. */
  remove(id: string): Promise<void>;
  uninstall(slug: string, options?: { deleteData?: boolean }): Promise<void>;
  /** Shows a short message from the desktop itself. `duration` is in milliseconds. */
  toast(
    text: string,
    options?: { duration?: number; action?: { label: string; run(): void } },
  ): Promise<void>;
  /**
   * Signs this browser in with a code from "Add a device". What the browser holds joins the account, with no
   * prompt. It needs a page that `deskshop serve` serves.
   */
  pair(code: string): Promise<void>;
  /** Resolves when every change has been sent to the server, and all of its changes are received and installed. */
  sync(): Promise<void>;
  /** Lets every widget save, then removes everything that was added to the page. No stored data is deleted. */
  destroy(): Promise<void>;
}

/**
 * What `window.desktopModeWidgets` holds for an installed widget. Await its teardown, so that the widget can
 * save.
 */
export type SandboxedMount = (
  container: HTMLElement,
  ctx?: { storage?: OddWidgetContext['storage'] & { keys?(): string[] }; close?(): void },
) => () => Promise<void>;

export interface CommonOptions {
  /** Separates this desktop's storage from that of other desktops on the same origin. */
  namespace?: string;
  /**
   * The user's capabilities, which each manifest's `capabilities` are checked against. By default, the user
   * has all of them.
   */
  capabilities?: readonly string[];
  /** The theme to use until the user chooses one. */
  theme?: 'light' | 'dark' | 'system';
  hostData?: HostData;
  /** Safe mode: no bundle's code is run. */
  safe?: boolean;
  /**
   * The URL of the package's `frame.html`, on the same origin and served without a Content Security Policy. It
   * gives apps a real `location`, and a page that has a policy needs it.
   */
  frameUrl?: string;
  /**
   * Lets Deskshop add a policy to the page that blocks every frame URL except `frameUrl`. Widgets then start
   * sooner, but the page's own frames are blocked too.
   */
  restrictFrames?: boolean;
}

export interface DeskshopOptions extends CommonOptions {
  /** The catalogs that the Shop starts with. Each is the URL of a `registry.json`, or of its folder. */
  catalogs?: readonly (string | { url: string; publicKey?: string })[];
}

export interface RegistryOptions extends CommonOptions {
  /**
   * Asks the user whether to install. `asks` describes in a sentence each requested permission, and any data
   * of different code that the bundle would get. The default uses the browser's `confirm`.
   */
  consent?(bundles: { name: string; version: string; asks: string[] }[]): boolean | Promise<boolean>;
  /** Shows a short message. `from` is the name of the widget that sent it. The default logs to the console. */
  toast?(text: string, from?: string): void;
}
