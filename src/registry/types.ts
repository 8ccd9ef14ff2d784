import type { ReadonlySignal } from '@preact/signals';
import type { Bundle, Manifest, SizeLimits } from '../bundle/bundle.ts';
import type { ErrorCode, Notice } from '../bundle/errors.ts';
import type { Grant } from '../bundle/permissions.ts';
import type { ThemeMode } from '../bundle/theme.ts';
import type { Database } from '../store/database.ts';

/** One installed bundle. */
export interface Entry {
  manifest: Manifest;
  source: 'upload' | 'catalog';
  /** The `registry.json` that it came from. Updates come only from there. */
  catalog?: string;
  /** Unpacked bytes. */
  size: number;
  installedAt: number;
  grants: Grant[];
  warnings: Notice[];
  /** Names its stored files, and changes whenever they do. */
  revision: string;
  /** What `rollBack` would return to. */
  previous?: Omit<Entry, 'previous'>;
  /** True from a catalog update until it first mounts. If it fails instead, it is rolled back. */
  onTrial?: boolean;
  /** The version that was last rolled back, so that it is not pressed on the user again. */
  rolledBackFrom?: string;
  /** Why its catalog withdrew this version. A revoked bundle does not run. */
  revoked?: string;
}

/** A widget that this user can put on the desktop: an installed one, or one of the page's scripts. */
export interface WidgetInfo {
  id: string;
  /** For a script of the page, its id after the last slash. */
  slug: string;
  label: string;
  description: string;
  dashicon?: string;
  size: SizeLimits;
  movable: boolean;
  resizable: boolean;
  themed: boolean;
  /** Absent for a script of the page. */
  entry?: Entry;
}

/** One copy of a widget on the desktop. */
export interface Card {
  /** The widget's id for the first copy, then `<id>#2` and so on. */
  id: string;
  widgetId: string;
  /** Present while it floats. Otherwise it is on the rail, in the order of `Layout.cards`. */
  position?: { x: number; y: number };
  /** Present once the user has resized it. */
  size?: { width: number; height: number };
}

/** The cards. Every change is stored at once and reaches other tabs. No change deletes data. */
export interface Layout {
  /** Cards of the enabled widgets, in order. Show only those whose widget is in `Registry.widgets`. */
  cards: ReadonlySignal<readonly Card[]>;
  /** Ids of the widgets that are on the desktop. */
  enabled: ReadonlySignal<readonly string[]>;
  /** Adds a copy at the end of the rail, or brings back the cards of a disabled widget. */
  add(widgetId: string): Card;
  /** Returns the undo, which puts the card back where it was. */
  remove(cardId: string): () => void;
  /** A field given as `undefined` is dropped: `{ position: undefined }` docks the card. */
  update(cardId: string, change: Partial<Omit<Card, 'id' | 'widgetId'>>): void;
  /** Puts a card before another, or last. */
  reorder(cardId: string, beforeId?: string): void;
  /** Takes all of a widget's cards off the desktop, keeping their places, or brings them back. */
  setEnabled(widgetId: string, enabled: boolean): void;
}

export type RunState =
  { status: 'loading' | 'running' } | { status: 'failed'; code: ErrorCode; message: string };

/** A widget at work in a container. It restarts by itself when its code or grants change. */
export interface Instance {
  state: ReadonlySignal<RunState>;
  /** Origins and permissions that it tried without a grant. `Registry.setGrant` allows one. */
  denied: ReadonlySignal<readonly Grant[]>;
  retry(): void;
  /** Runs the teardown. Keep the container in the document, hidden, until this resolves. */
  stop(): Promise<void>;
}

export interface LogEntry {
  /** `widget.<slug>`, or `storage`. */
  source: string;
  kind: 'error' | 'blocked';
  message: string;
  /** A bundle's files appear in it as `https://bundle.invalid/<path>:line:column`. */
  stack?: string;
  time: number;
  /** How often it happened in a row. */
  count: number;
}

export interface ConsentRequest {
  kind: 'install' | 'restore';
  bundles: {
    manifest: Manifest;
    /** What it asks for and has not yet been given. */
    asks: Grant[];
    /** The installed bundle that it would replace, whose data stays. */
    replaces?: Entry;
    warnings: Notice[];
    iconFile?: Blob;
  }[];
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
}

export type ThemeChoice = ThemeMode | 'system';

export interface Registry {
  entries: ReadonlySignal<readonly Entry[]>;
  /** Leaves out revoked widgets, and those that need a capability which the user lacks. */
  widgets: ReadonlySignal<readonly WidgetInfo[]>;
  layout: Layout;
  /** Newest last. */
  log: ReadonlySignal<readonly LogEntry[]>;
  /** Standing trouble with storage that the user should see, such as "nothing will be kept". */
  notices: ReadonlySignal<readonly Notice[]>;
  theme: { choice: ReadonlySignal<ThemeChoice>; mode: ReadonlySignal<ThemeMode>; set(to: ThemeChoice): void };
  /** True if the page was booted to run no bundle code. */
  safe: boolean;
  /** Keys under `entry/`, `files/`, `data/` and `aside/` are the registry's own. */
  database: Database;

  /** Validates a file off the main thread. Stores nothing and runs nothing. */
  read(file: Blob): Promise<Bundle>;
  /** Asks consent where it is due, then stores all or nothing. Declining gives `consent_declined`. */
  install(file: Blob | Bundle, options?: InstallOptions): Promise<Entry>;
  /** One consent for several bundles from one catalog; all are stored, or none. */
  installAll(bundles: Bundle[], options?: InstallOptions): Promise<Entry[]>;
  uninstall(slug: string, options?: { deleteData?: boolean }): Promise<void>;
  rollBack(slug: string): Promise<void>;
  setGrant(slug: string, grant: Grant, granted: boolean): Promise<void>;
  /** Switches a bundle off with a reason, or on again without one. */
  setRevoked(slug: string, reason: string | undefined): Promise<void>;
  /** Capabilities that a manifest needs and the user lacks. */
  missingCapabilities(manifest: Pick<Manifest, 'capabilities'>): string[];
  /** A URL for an installed bundle's art, safe in `<img>`; `undefined` if it has none. */
  art(slug: string, which: 'iconFile' | 'preview'): Promise<string | undefined>;
  /** How much of its quota a bundle's data takes, in bytes. */
  usage(slug: string): Promise<{ used: number; quota: number }>;

  /** Runs a card's widget in `container`, which must keep its place in the DOM and have a size. */
  mount(card: Card, container: HTMLElement, options?: { onActivate?(): void }): Instance;

  backUp(): Promise<Blob>;
  /** Asks consent, then lays a backup's bundles, layout and data over what is here. */
  restore(file: Blob): Promise<{ bundles: number }>;
  dispose(): Promise<void>;
}
