import type { ReadonlySignal } from '@preact/signals';
import type { Bundle, Manifest } from '../bundle/bundle.ts';
import type { PackedFiles } from '../bundle/packed-files.ts';
import type { Permission } from '../bundle/permissions.ts';
import type { CatalogSource, Catalogs } from '../catalog/catalogs.ts';
import type { Notice } from '../common/errors.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { Item, Offer } from './catalogs/items.ts';

export interface ConsentRequest {
  kind: 'install' | 'restore';
  bundles: {
    manifest: Manifest;
    /** What it asks for and has not yet been given. */
    asks: Permission[];
    /** The installed bundle that it would replace, whose data stays. */
    replaces?: InstalledRecord;
    warnings: Notice[];
    iconFile?: Blob;
  }[];
  /** Catalogs that a restore would add. */
  catalogs?: { url: string; publicKey?: string }[];
  /** True if the user has not yet agreed to run bundles' JavaScript in this browser session. */
  firstCode: boolean;
}

/** How the registry, which draws nothing, reaches the user. All text is shown as text. */
export interface Prompts {
  consent(request: ConsentRequest): Promise<boolean>;
  /** Asks whether to open a widget's link, and opens it from the user's click. */
  offerLink(widgetLabel: string, url: string): Promise<void>;
  toast(
    text: string,
    options?: {
      /** The widget that speaks, so that it cannot pass for the desktop. */
      from?: string;
      tone?: 'error';
      duration?: number;
      action?: { label: string; run(): void };
    },
  ): void;
  /** Says that a catalog revoked an installed bundle. It is repeated on later visits until `onSeen` is called. */
  notifyRevoked?(manifest: Manifest, reason: string, onSeen: () => void): void;
  /** Says that updates are available. It is repeated at later checks until `onSeen` is called. */
  notifyUpdates?(updates: readonly Item[], onSeen: () => void): void;
}

export interface InstallOptions {
  /** The `registry.json` that it comes from. */
  catalog?: string;
  /** Looks at the bundle before the user is asked, and throws to refuse it. */
  verify?(manifest: Manifest): void;
  /** For callers that have consent already: grants what the manifest asks, with no prompt. */
  consented?: boolean;
  /** For a bundle that the user did not pick by name: the prompt is shown even where none is due. */
  alwaysAsk?: boolean;
}

export interface InstallerOptions {
  prompts: Prompts;
  /** Whether the user has agreed to run bundles' JavaScript in this browser session. */
  codeConsent: { get(): boolean; set(): void };
  /** False for a user who may only use what others installed. True by default. */
  canInstall?: boolean;
  /** The user's capabilities. With none given, the user has them all. */
  capabilities?: readonly string[];
  /** The page's own catalogs. A URL may be relative to the page. */
  catalogs?: readonly CatalogSource[];
  /** Stops a bundle, or all for `*`, while `work` deletes or replaces its data. */
  whileStopped<T>(slug: string, work: () => Promise<T>): Promise<T>;
}

/** What is installed, and every way to change that. It runs no bundle code. */
export interface Installer {
  installed: ReadonlySignal<readonly InstalledRecord[]>;
  /** Standing trouble with storage that the user should see, such as "nothing will be kept". */
  notices: ReadonlySignal<readonly Notice[]>;
  /** False for a user who may only use what others installed. */
  canInstall: boolean;

  /** Validates a file off the main thread. Stores nothing and runs nothing. */
  readBundle(file: Blob): Promise<Bundle>;
  /** Asks consent where it is due, then stores all or nothing. Declining gives `consent_declined`. */
  install(file: Blob | Bundle, options?: InstallOptions): Promise<InstalledRecord>;
  /** One consent for several bundles, each with its own options; all are stored, or none. */
  installAll(bundles: (Bundle & InstallOptions)[]): Promise<InstalledRecord[]>;
  uninstall(slug: string, options?: { deleteData?: boolean }): Promise<void>;
  rollBack(slug: string): Promise<void>;
  /** Ends an update's trial, once it has mounted. */
  confirmUpdate(slug: string): Promise<void>;
  setPermission(slug: string, permission: Permission, granted: boolean): Promise<void>;
  /** Switches a bundle off with a reason, or on again without one. */
  setRevoked(slug: string, reason: string | undefined): Promise<void>;
  /** Returns the capabilities that a manifest needs and the user lacks. */
  missingCapabilities(manifest: Pick<Manifest, 'capabilities'>): string[];
  /** How much of its quota a bundle's data takes. */
  readDataUsage(slug: string): Promise<{ used: number; quota: number }>;
  /** An installed bundle's files. */
  readFiles(record: InstalledRecord): Promise<PackedFiles>;
  /** A URL for an image of an installed bundle that runs nothing, even if it is opened in a tab. */
  imageUrl(slug: string, path: string | undefined): Promise<string | undefined>;

  backUp(): Promise<Blob>;
  /** Asks consent, then stores a backup's bundles, layout and data, replacing the ones that match. */
  restore(file: Blob): Promise<{ bundles: number }>;

  /** Loads the catalogs' client. From then on, revocations are applied and updates are checked for every few hours. */
  loadCatalogs(): Promise<CatalogClient>;
  /** Schedules the first check for updates and revocations, for when the desktop has started. */
  scheduleUpdateCheck(): void;
}

/** A bundle that is being downloaded. */
export interface Download {
  percent: number;
  cancel(): void;
}

export interface DownloadOptions extends Pick<InstallOptions, 'alwaysAsk'> {
  /** Called for each offer that could not be downloaded or failed a check. */
  onError(offer: Offer, error: unknown): void;
}

/** What the catalogs offer, joined with what is installed. */
export interface CatalogClient {
  catalogs: Catalogs;
  /** Why some of the page's own catalogs were left out. */
  invalidSources: unknown[];
  /** Everything that is installed or on offer, by slug. */
  items: ReadonlySignal<ReadonlyMap<string, Item>>;
  /** The items whose update is recommended. */
  updates: ReadonlySignal<readonly Item[]>;
  /** By slug. */
  downloads: ReadonlySignal<ReadonlyMap<string, Download>>;
  /** Fetches these catalogs, or all, and switches on again what they no longer revoke. */
  refresh(urls?: string[]): Promise<void>;
  /** Fetches the catalogs that something was installed from, and reports new updates. */
  checkForUpdates(): Promise<void>;
  /**
   * Downloads and checks each offer, then installs the good ones together, with one consent. Whatever a failed one
   * would have replaced stays as it is.
   */
  installOffers(offers: readonly Offer[], options: DownloadOptions): Promise<InstalledRecord[]>;
}

/** What the installer's functions work on. */
export interface InstallerContext extends InstallerOptions {
  store: Store;
  canInstall: boolean;
}
