import type { ReadonlySignal, Signal } from '@preact/signals';
import type { Manifest, SizeLimits } from '../bundle/bundle.ts';
import type { Need } from '../bundle/permissions.ts';
import type { ErrorCode } from '../common/errors.ts';
import type { Contract, HostChannel } from '../sandbox/contract.ts';
import type { Mount } from '../sdk/context.ts';
import type { ThemeMode } from '../sdk/theme.ts';
import type { ServiceHost, ViewTarget } from '../services/types.ts';
import type { Card, InstalledRecord, Layout, Prefs } from '../store/types.ts';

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
  record?: InstalledRecord;
}

export type RunState =
  { status: 'loading' | 'running' } | { status: 'failed'; code: ErrorCode; message: string };

/** A view that is kept running in a container. It restarts when its code or granted permissions change. */
export interface Instance {
  state: ReadonlySignal<RunState>;
  /** What the bundle was refused. `Installer.setPermission` grants a permission. */
  denied: ReadonlySignal<readonly Need[]>;
  retry(): void;
  /** Asks the widget to refresh what it shows. */
  refresh(): void;
  /** Returns a channel to the frame, if one is open. */
  channel<C extends Contract>(name: C['name']): HostChannel<C> | undefined;
  /** Runs the teardown. Keep the container in the document, hidden, until this resolves. */
  stop(): Promise<void>;
}

export interface LogEntry {
  /** `<type>.<slug>`, or the source that a script of the page reported. */
  source: string;
  kind: 'error' | 'blocked';
  /** Present if the error stopped the bundle, and for a file or request that could not be loaded. */
  code?: ErrorCode;
  message: string;
  /** A bundle's files appear in it as `https://bundle.invalid/<path>:line:column`. */
  stack?: string;
  time: number;
  /** How often it happened in a row. */
  count: number;
}

export type ThemeChoice = ThemeMode | 'system';

/** The colours and fonts of a theme extension. It overrides the user's choice of mode and accent. */
export type CustomTheme = {
  name: string;
  mode: ThemeMode;
  /** Declarations of CSS variables, each ending with a semicolon. */
  style: string;
};

/** In the page's client coordinates. */
export interface Pointer {
  x: number;
  y: number;
  pressed: boolean;
}

export interface RunOptions {
  /** Called when the user presses or focuses something inside. */
  onActivate?(): void;
  /** Called with a point of the window when the user asks for a menu inside, and the widget offers none. */
  onMenu?(at: { x: number; y: number }): void;
}

/** What is running: cards, windows, the wallpaper and their other views. */
export interface Registry {
  layout: Layout;
  prefs: Prefs;
  /** The installed bundles that this user may run: not revoked, needing no review, and lacking no capability. */
  runnable: ReadonlySignal<readonly InstalledRecord[]>;
  /** Leaves out revoked widgets, and those that need a capability which the user lacks. */
  widgets: ReadonlySignal<readonly WidgetInfo[]>;
  /** Newest last. */
  log: ReadonlySignal<readonly LogEntry[]>;
  theme: {
    choice: ReadonlySignal<ThemeChoice>;
    mode: ReadonlySignal<ThemeMode>;
    /** The colour that replaces `primary` in each theme, if the user chose one. */
    accent: ReadonlySignal<Record<ThemeMode, string> | undefined>;
    custom: ReadonlySignal<CustomTheme | undefined>;
    set(to: ThemeChoice): void;
  };
  /** True if the page was booted to run no bundle code. */
  safe: boolean;
  /** The view that is shown fullscreen. Setting it opens the view. */
  fullscreenView: Signal<ViewTarget | undefined>;
  /** The card whose settings are open. */
  settingsView: Signal<ViewTarget | undefined>;
  /** A scene that is being previewed. It replaces the applied scene until the user keeps or cancels it. */
  previewedScene: Signal<string | undefined>;

  /** The cards that must run even if their page has not been shown. The desktop mounts them out of sight. */
  requestedCardIds: ReadonlySignal<readonly string[]>;
  requestCard(cardId: string): void;
  /** Returns the one instance of a service, for the UI that shows its state. */
  getService: ServiceHost['getService'];
  /** Records that the user closed a bundle's view, so that the bundle cannot keep reopening it. */
  recordDismissal(slug: string): void;
  /** Whether the bundle is on the desktop, open or applied. Reactive. */
  inUse(manifest: Manifest): boolean;
  /** Adds a widget, opens an app, or applies a scene, icon set or cursor set. */
  use(slug: string): void;
  /** The opposite of `use`. No data is deleted. */
  stopUsing(slug: string): void;
  /** Runs a card's widget in `container`, which must keep its place in the DOM and have a size. */
  mount(card: Card, container: HTMLElement, options?: RunOptions): Instance;
  /** Runs any view of an installed bundle, as `mount` does a card. */
  run(target: ViewTarget, container: HTMLElement, options?: RunOptions): Instance;
  /** Returns an installed widget's own mount, even if a script of the page has replaced it in the table. */
  sandboxedMount(slug: string): Mount | undefined;
  /** Reports the pointer's position, even while it is over a frame. */
  watchPointer(listener: (pointer: Pointer) => void): () => void;
  /** Stops every bundle, letting it save, and takes the mounts out of the page's table. */
  close(): Promise<void>;
}
