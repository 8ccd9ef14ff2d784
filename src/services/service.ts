import type { ReadonlySignal, Signal } from '@preact/signals';
import type { ZodMiniType } from 'zod/mini';
import type { CodeManifest, Json } from '../bundle/bundle.ts';
import type { Grant } from '../bundle/permissions.ts';
import type { Database } from '../store/database.ts';
import type { BundleData, Entry, Layout, Prefs } from '../store/records.ts';
import type { HostData } from './host-data.ts';

/** One view of one copy of a bundle. */
export interface Target {
  slug: string;
  /** The card's id, or the manifest's `id` where there is no card. Names its storage and settings. */
  copy: string;
  /** The name of one of the manifest's `views`. Absent for the main one: the card, window or wallpaper. */
  view?: string;
}

/** A running frame. The registry makes it from the port that messages arrive on, so it cannot be forged. */
export interface Caller extends Target {
  manifest: CodeManifest;
  /** Aborts when the frame goes. */
  signal: AbortSignal;
  /** Resolves once it has mounted. */
  mounted: Promise<void>;
  has(grant: Grant): boolean;
  /** Throws `permission_denied` without the grant, and offers it to the user on the card. */
  require(grant: Grant): void;
  /** Reaches the frame's `guest.on(event)`. */
  send(event: string, data?: unknown): void;
  /** Gives what the frame's `guest.answer(name)` returns, which is untrusted. Rejects with `timeout`. */
  ask(name: string, data: unknown, milliseconds: number): Promise<Json>;
}

/** What services are built on. */
export interface Host {
  /** Installed bundles that this user may run: not revoked, and lacking no capability. */
  entries: ReadonlySignal<readonly Entry[]>;
  layout: Layout;
  prefs: Prefs;
  data: BundleData;
  database: Database;
  page: HostData;
  callers: ReadonlySignal<readonly Caller[]>;
  /** The frame that the user last pressed or focused, until they turn to the desktop itself. */
  active: ReadonlySignal<Caller | undefined>;
  /** What is shown fullscreen. Setting it opens the view. */
  fullscreen: Signal<Target | undefined>;
  /** Whose settings are open. */
  settingsOf: Signal<Target | undefined>;
  /** Aborts when the desktop is taken down. */
  signal: AbortSignal;
  /** Adds a widget, opens an app, or applies a scene, icon set or cursor set. */
  use(slug: string): void;
  /** A mounted frame of a bundle: its `background` view, started if need be, or else its main one. */
  reach(slug: string): Promise<Caller>;
  toast(text: string, options?: { from?: string; tone?: 'error'; duration?: number }): void;
  /** The one instance of a service. */
  service<S extends Service>(create: (host: Host) => S): S;
}

export interface Method<Args = unknown> {
  args: ZodMiniType<Args>;
  permission?: Grant;
  run(caller: Caller, args: Args): unknown;
}

/**
 * The default export of `<name>.service.ts` makes one. It is loaded when a frame first calls `<name>.<method>`.
 * Calls from one frame to one service start in the order that they were made.
 */
export interface Service {
  methods: Record<string, Method>;
  /** Gives what a frame needs before its code runs, as `guest.given[name]`. Asked of `settings` alone. */
  greet?(caller: Caller): Promise<Json>;
  /** Hides the secrets that it has handed out, in a text bound for the log. Likewise. */
  redact?(text: string): string;
}

/** Lets `run` take its argument's type from the schema. */
export function method<Args>(definition: Method<Args>): Method {
  return definition as Method;
}
