import type { ReadonlySignal, Signal } from '@preact/signals';
import type { ZodMiniType } from 'zod/mini';
import type { CodeManifest } from '../bundle/bundle.ts';
import type { Permission } from '../bundle/permissions.ts';
import type { Json } from '../common/json.ts';
import type { HostData } from '../sdk/host-data.ts';
import type { Database } from '../store/database.ts';
import type { BundleData, InstalledRecord, Layout, Prefs } from '../store/types.ts';

/** One view of one copy of a bundle. */
export interface ViewTarget {
  slug: string;
  /** The card's id, or the manifest's `id` where there is no card. Names its storage and settings. */
  cardId: string;
  /** The name of one of the manifest's `views`. Absent for the main one: the card, window or wallpaper. */
  view?: string;
}

/** A running frame. The registry makes it from the port that messages arrive on, so it cannot be forged. */
export interface Caller extends ViewTarget {
  manifest: CodeManifest;
  /** Aborts when the frame goes. */
  signal: AbortSignal;
  /** Resolves once it has mounted. */
  mounted: Promise<void>;
  has(permission: Permission): boolean;
  /** Throws `permission_denied` without the grant, and offers it to the user on the card. */
  require(permission: Permission): void;
  /** Reaches the frame's `guest.on(event)`. */
  send(event: string, data?: unknown): void;
  /** Gives what the frame's `guest.answer(name)` returns, which is untrusted. Rejects with `timeout`. */
  ask(name: string, data: unknown, milliseconds: number): Promise<Json>;
}

/** What services are built on. */
export interface ServiceHost {
  /** Installed bundles that this user may run: not revoked, and lacking no capability. */
  runnable: ReadonlySignal<readonly InstalledRecord[]>;
  layout: Layout;
  prefs: Prefs;
  data: BundleData;
  database: Database;
  hostData: HostData;
  callers: ReadonlySignal<readonly Caller[]>;
  /** The frame that the user last pressed or focused, until they turn to the desktop itself. */
  active: ReadonlySignal<Caller | undefined>;
  /** What is shown fullscreen. Setting it opens the view. */
  fullscreenView: Signal<ViewTarget | undefined>;
  /** Whose settings are open. */
  settingsView: Signal<ViewTarget | undefined>;
  /** Aborts when the desktop is taken down. */
  signal: AbortSignal;
  /** Adds a widget, opens an app, or applies a scene, icon set or cursor set. */
  use(slug: string): void;
  /** A mounted frame of a bundle: its `background` view, started if need be, or else its main one. */
  ensureRunning(slug: string): Promise<Caller>;
  toast(text: string, options?: { from?: string; tone?: 'error'; duration?: number }): void;
  /** The one instance of a service. */
  getService<S extends Service>(create: (host: ServiceHost) => S): S;
}

export interface Method<Args = unknown> {
  args: ZodMiniType<Args>;
  permission?: Permission;
  run(caller: Caller, args: Args): unknown;
}

/**
 * The default export of `<name>.service.ts` makes one. It is loaded when a frame first calls `<name>.<method>`.
 * Calls from one frame to one service start in the order that they were made.
 */
export interface Service {
  methods: Record<string, Method>;
  /** Gives what a frame needs before its code runs, as `guest.given[name]`. Asked of `settings` alone. */
  getInitialState?(caller: Caller): Promise<Json>;
  /** Hides the secrets that it has handed out, in a text bound for the log. Likewise. */
  redact?(text: string): string;
}

/** Lets `run` take its argument's type from the schema. */
export function method<Args>(definition: Method<Args>): Method {
  return definition as Method;
}
