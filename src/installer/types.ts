import type { ReadonlySignal } from '@preact/signals';
import type { Bundle, Manifest } from '../bundle/bundle.ts';
import type { PackedFiles } from '../bundle/packed-files.ts';
import type { Permission } from '../bundle/permissions.ts';
import type { Notice } from '../common/errors.ts';
import type { BundleStore } from '../store/bundle-store.ts';
import type { Database } from '../store/database.ts';
import type { BundleData, InstalledRecord, Layout, Prefs } from '../store/types.ts';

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
  /** Keeps this desktop's storage apart from others on the same origin. */
  namespace?: string;
  prompts: Prompts;
  /** Whether the user has agreed to run bundles' JavaScript in this browser session. */
  codeConsent: { get(): boolean; set(): void };
  /** False for a user who may only use what others installed. True by default. */
  canInstall?: boolean;
  /** Keeps installed bundles somewhere other than this browser, such as on a WordPress site. */
  createBundleStore?(database: Database): BundleStore;
}

/** Everything that is stored: what is installed, where it sits, and its data. It runs no bundle code. */
export interface Installer {
  installed: ReadonlySignal<readonly InstalledRecord[]>;
  layout: Layout;
  prefs: Prefs;
  data: BundleData;
  /** Standing trouble with storage that the user should see, such as "nothing will be kept". */
  notices: ReadonlySignal<readonly Notice[]>;
  /** Keys under `entry/`, `files/`, `data/` and `aside/` are the library's own. */
  database: Database;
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
  /** Tells the user why a write by the bundle of this name was not kept. */
  reportWriteFailure(name: string, why: string): void;
  /** An installed bundle's files. */
  readFiles(record: InstalledRecord): Promise<PackedFiles>;
  /** A URL for an image of an installed bundle that runs nothing, even if it is opened in a tab. */
  imageUrl(slug: string, path: string | undefined): Promise<string | undefined>;

  backUp(): Promise<Blob>;
  /** Asks consent, then lays a backup's bundles, layout and data over what is here, inside `whileStopped`. */
  restore(
    file: Blob,
    whileStopped?: (work: () => Promise<void>) => Promise<void>,
  ): Promise<{ bundles: number }>;
  close(): Promise<void>;
}
