import type { ReadonlySignal, Signal } from '@preact/signals';
import type { Bundle, Manifest } from '../bundle/bundle.ts';
import type { PackedFiles } from '../bundle/packed-files.ts';
import type { Permission } from '../bundle/permissions.ts';
import type { CatalogSource, Catalogs } from '../catalog/catalogs.ts';
import type { Notice } from '../common/errors.ts';
import type { DataOwner } from '../store/owners.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { Item, Offer } from './catalogs/items.ts';

/** What a bundle would get from different code that had its slug. */
export interface Handover {
  /** Absent if it was never recorded which bundle saved the data. */
  owner?: DataOwner;
  hasSecrets: boolean;
  /** True if other widgets are wired to its cards. */
  hasWires: boolean;
}

/** `true` agrees to every handover. `startEmpty` agrees too, but lists the slugs whose data is deleted instead. */
export type ConsentAnswer = boolean | { startEmpty: readonly string[] };

export interface ConsentRequest {
  /** A `review` is about a bundle that someone else has installed already. */
  kind: 'install' | 'restore' | 'review';
  bundles: {
    manifest: Manifest;
    /** The permissions that it requests and has not been granted yet. */
    asks: Permission[];
    /** The installed bundle that it would replace. */
    replaces?: InstalledRecord;
    /** True if it is the same code as `replaces`, or has the same publisher, and so keeps its permissions. */
    isSuccessor: boolean;
    /** The catalog that it is from, or that its backup names. */
    catalog?: string;
    handover?: Handover;
    /** Says what other widgets will entrust to it because of its slug. */
    role?: string;
    /** The name of the person whose shared card needs it. */
    sharedBy?: string;
    warnings: Notice[];
    iconFile?: Blob;
  }[];
  /** Catalogs that a restore would add. */
  catalogs?: { url: string; publicKey?: string }[];
  /** The names of installed bundles that would get a backup's data, although their code is not restored. */
  dataReaders?: string[];
  /** The names of the cards, and other owners of data, whose data a restore would change. */
  replacedData?: string[];
  /** True if the user has not yet agreed to run bundles' JavaScript in this browser session. */
  firstCode: boolean;
}

/** How the installer and the registry, which have no UI, reach the user. No text is rendered as HTML. */
export interface Prompts {
  consent(request: ConsentRequest): Promise<ConsentAnswer>;
  /** Asks whether to open a widget's link, and opens it from the user's click. */
  offerLink(widgetLabel: string, url: string): Promise<void>;
  toast(
    text: string,
    options?: {
      /** The widget that sent the toast. It is shown, so that a widget cannot impersonate the desktop. */
      from?: string;
      tone?: 'error';
      duration?: number;
      action?: { label: string; run(): void };
    },
  ): void;
  /** Opens the Shop for a bundle that asks for it. */
  openShop?(route?: { slug: string }): void;
  /**
   * Reports that a catalog revoked an installed bundle. It is repeated on later visits until `onSeen` is
   * called.
   */
  notifyRevoked?(manifest: Manifest, reason: string, onSeen: () => void): void;
  /** Reports that updates are available. It is repeated at later checks until `onSeen` is called. */
  notifyUpdates?(updates: readonly Item[], onSeen: () => void): void;
}

export interface InstallOptions {
  /** The `registry.json` that it comes from. */
  catalog?: string;
  /** The key that the catalog's signature was checked with. */
  publicKey?: string;
  /** Checks the bundle before the user is asked, and throws to reject it. */
  verify?(manifest: Manifest): void;
  /**
   * Grants the manifest's permissions, and the data and permissions of what it replaces, without a prompt. It
   * is for callers that already have the user's consent.
   */
  consented?: boolean;
  /** Shows the prompt even if none is required, for a bundle that the user did not pick by name. */
  alwaysAsk?: boolean;
  /** The name of the person whose shared card needs it, for the prompt. */
  sharedBy?: string;
}

export interface InstallerOptions {
  prompts: Prompts;
  /** Whether the user has agreed to run bundles' JavaScript in this browser session. */
  codeConsent: { get(): boolean; set(): void };
  /** False for a user who may only use what others installed. True by default. */
  canInstall?: boolean;
  /** The user's capabilities. If this is omitted, the user has all of them. */
  capabilities?: readonly string[];
  /** True if the page can read a WordPress site's REST routes for bundles. */
  hasWordPress?: boolean;
  /** The page's own catalogs. A URL may be relative to the page. */
  catalogs?: readonly CatalogSource[];
  /** Stops a bundle, or all for `*`, while `work` deletes or replaces its data. */
  whileStopped<T>(slug: string, work: () => Promise<T>): Promise<T>;
}

/** What is installed, and every way to change that. It runs no bundle code. */
export interface Installer {
  installed: ReadonlySignal<readonly InstalledRecord[]>;
  /** Persistent storage problems that the user should see, such as storage being unavailable. */
  notices: ReadonlySignal<readonly Notice[]>;
  /** False for a user who may only use what others installed. */
  canInstall: boolean;
  /** True if the page can read a WordPress site's REST routes for bundles. */
  hasWordPress: boolean;
  /** True if the page names a catalog. The user may have added others. */
  hasOwnCatalog: boolean;
  /** The catalog of what the server's administrators offer. The sync client sets it while it is signed in. */
  offersUrl: Signal<string | undefined>;

  /** Validates a file off the main thread. Stores nothing and runs nothing. */
  readBundle(file: Blob): Promise<Bundle>;
  /**
   * Asks for consent if it is required, then stores all or nothing. Declining rejects with
   * `consent_declined`.
   */
  install(file: Blob | Bundle, options?: InstallOptions): Promise<InstalledRecord>;
  /** Installs several bundles, each with its own options, after one consent. All are stored, or none. */
  installAll(bundles: (Bundle & InstallOptions)[]): Promise<InstalledRecord[]>;
  uninstall(slug: string, options?: { deleteData?: boolean }): Promise<void>;
  rollBack(slug: string): Promise<void>;
  /** Asks what happens to the user's data under a record with `needsReview`. Declining changes nothing. */
  review(slug: string): Promise<void>;
  /** Ends an update's trial, once it has mounted. */
  confirmUpdate(slug: string): Promise<void>;
  setPermission(slug: string, permission: Permission | Permission[], granted: boolean): Promise<void>;
  /** Switches a bundle off with a reason, or on again without one. */
  setRevoked(slug: string, reason: string | undefined): Promise<void>;
  /** Returns the capabilities that a manifest needs and the user lacks. */
  findMissingCapabilities(manifest: Pick<Manifest, 'capabilities'>): string[];
  /** Returns how much of its quota a bundle's data uses. */
  readDataUsage(slug: string): Promise<{ used: number; quota: number }>;
  /** Returns an installed bundle's files. */
  readFiles(record: InstalledRecord): Promise<PackedFiles>;
  /** Returns a URL for an installed bundle's image. It runs no script, even if it is opened in a tab. */
  getImageUrl(slug: string, path: string | undefined): Promise<string | undefined>;

  backUp(): Promise<Blob>;
  /** Asks for consent, then stores a backup's bundles, layout and data, replacing the ones that match. */
  restore(file: Blob): Promise<{ bundles: number }>;

  /** Loads the catalogs' client. From then on, revocations are applied as soon as they are known. */
  loadCatalogs(): Promise<CatalogClient>;
  /** Once the desktop has started, tidies the store, and checks for updates and revocations every few hours. */
  scheduleBackgroundWork(): void;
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
  /** The errors of those of the page's own catalogs that were skipped because their URL is invalid. */
  invalidSources: unknown[];
  /** Everything that is installed or on offer, by slug. */
  items: ReadonlySignal<ReadonlyMap<string, Item>>;
  /** The items whose update is recommended. */
  updates: ReadonlySignal<readonly Item[]>;
  /** The downloads in progress, by slug. */
  downloads: ReadonlySignal<ReadonlyMap<string, Download>>;
  /** Fetches these catalogs, or all, and switches on again what they no longer revoke. */
  refresh(urls?: string[]): Promise<void>;
  /** Fetches the catalogs that something was installed from, and reports new updates. */
  checkForUpdates(): Promise<void>;
  /**
   * Downloads and checks each offer, then installs the valid ones together, with one consent. If an offer
   * fails, the bundle that it would have replaced is left unchanged.
   */
  installOffers(offers: readonly Offer[], options: DownloadOptions): Promise<InstalledRecord[]>;
}

/** The dependencies that the installer's functions share. */
export interface InstallerContext extends InstallerOptions {
  store: Store;
  canInstall: boolean;
}
