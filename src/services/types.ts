import type { ReadonlySignal, Signal } from '@preact/signals';
import type { CodeManifest } from '../bundle/bundle.ts';
import type { Need, Permission } from '../bundle/permissions.ts';
import type { User } from '../protocol/accounts.ts';
import type { Contract, HostChannel } from '../sandbox/contract.ts';
import type { HostData } from '../sdk/host-data.ts';
import type { Database } from '../store/database.ts';
import type { BundleData, InstalledRecord, Layout, Prefs, RemoteChange, Space } from '../store/types.ts';
import type { Method, MethodResult, Methods, ParsedArgs } from './methods.ts';

/** Identifies one view of one card, app or scene. */
export interface ViewTarget {
  slug: string;
  /** The card's id, or the manifest's `id` where there is no card. Names its storage and settings. */
  cardId: string;
  /** The name of one of the manifest's `views`. Absent for the main one: the card, window or wallpaper. */
  view?: string;
}

/** How the user has used a frame. Times are by `performance.now()`. */
export interface FrameActivity {
  startedAt: number;
  /** When the user last clicked or typed in it. It is 0 until they have. */
  inputAt: number;
  isStopping: boolean;
  hasFocus(): boolean;
  /** Lets the frame save, and starts it again. */
  restart(): void;
}

/** A running frame. The registry creates it for the port that messages arrive on, so it cannot be forged. */
export interface Caller extends ViewTarget {
  manifest: CodeManifest;
  /** Aborts when the frame is removed. */
  signal: AbortSignal;
  /** Resolves once the frame has mounted. */
  mounted: Promise<void>;
  /** The grants that the frame started with. Its security policy keeps their origins until it stops. */
  startGrants: readonly Permission[];
  activity: FrameActivity;
  has(permission: Permission): boolean;
  /**
   * If the permission is not granted, throws `permission_denied` and offers the permission to the user on the
   * card.
   */
  require(permission: Permission): void;
  /** Logs a refusal, and offers on the card what would prevent it. */
  offer(need: Need): void;
  /** Reports each need that `require` or `offer` offers. Returns the function that stops this. */
  onOffer(listener: (need: Need) => void): () => void;
  /** Sends the frame a contract's events and requests. */
  channel<C extends Contract>(name: C['name']): HostChannel<C>;
}

/** A space that a frame uses, and that other devices may change meanwhile. */
export interface WatchedSpace {
  caller: Caller;
  name: string;
  space: Space;
  /** Whether the frame follows changes by itself, and so needs no restart. */
  isListening(): boolean;
}

export interface SpaceWatcher {
  onRemoteChange(key: string, change: RemoteChange): void;
  onRead(key: string, text: string | undefined): void;
  /** Returns the text to store for a write, with the remote changes that the frame has not read. */
  merge(key: string, text: string | undefined): string | undefined;
}

/** What a desktop gains while the browser is signed in to a server. */
export interface AccountHooks {
  createSpaceWatcher(watched: WatchedSpace): SpaceWatcher;
  /** Takes the names that no other device holds, for a time, and returns them. Offline, it returns them all. */
  claim(names: string[], durationMs: number): Promise<string[]>;
  sync(): Promise<void>;
}

/** The part of the server's client that services use. */
export interface ServerConnection {
  user: ReadonlySignal<User | undefined>;
  status: ReadonlySignal<{ state: string }>;
  getUrl(path: string): string;
  request<T>(
    method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE',
    path: string,
    body: unknown,
    signal?: AbortSignal,
    replyTimeoutMs?: number,
  ): Promise<T>;
  listen<Message>(
    getPath: () => string,
    onMessage: (message: Message) => void,
    signal: AbortSignal,
  ): () => void;
}

export interface ServerHooks {
  client: ReadonlySignal<ServerConnection | undefined>;
  /** In a browser that is signed in, this resolves once `client` is set. */
  loading?: Promise<unknown>;
  account: AccountHooks | undefined;
  /** Records what a card's widget saved by itself when it first started. */
  recordDefaults(cardId: string, values: [key: string, text: string][]): Promise<void>;
}

/** What services are built on. */
export interface ServiceHost {
  /** Installed bundles that this user may run: not revoked, needing no review, and lacking no capability. */
  runnable: ReadonlySignal<readonly InstalledRecord[]>;
  layout: Layout;
  prefs: Prefs;
  data: BundleData;
  database: Database;
  hostData: HostData;
  /** Absent unless a Deskshop server serves the page. */
  server?: ServerHooks;
  callers: ReadonlySignal<readonly Caller[]>;
  /** The frame that the user last pressed or focused, until they press the desktop itself. */
  active: ReadonlySignal<Caller | undefined>;
  /** The view that is shown fullscreen. Setting it opens the view. */
  fullscreenView: Signal<ViewTarget | undefined>;
  /** The card whose settings are open. */
  settingsView: Signal<ViewTarget | undefined>;
  /** The cards that must run even if their page has not been shown. */
  requestedCardIds: ReadonlySignal<readonly string[]>;
  requestCard(cardId: string): void;
  /** Aborts when the desktop closes. */
  signal: AbortSignal;
  /** Adds a widget, opens an app, or applies a scene, icon set or cursor set. */
  use(slug: string): void;
  /**
   * Resolves to a mounted frame of a bundle: its `background` view, which is started if needed, or else its
   * main view. A background view that has frozen is started again only with `retriesHung`.
   */
  ensureRunning(slug: string, retriesHung?: boolean): Promise<Caller>;
  toast(
    text: string,
    options?: { from?: string; tone?: 'error'; duration?: number; action?: { label: string; run(): void } },
  ): void;
  /** Opens the Shop, at a bundle's sheet if there is a `slug`. Absent in a page that has no Shop. */
  openShop?(route?: { slug: string }): void;
  /** Keeps a secret out of the diagnostics log from now on. */
  hideInLog(secret: string): void;
  /** Returns the one instance of a service. */
  getService<S>(create: (host: ServiceHost) => S): S;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a handler with no `return` must fit this type
type HandlerResult<Result> = undefined extends Result ? Result | void : Result;

export type Handler<M extends Method> = (
  caller: Caller,
  args: ParsedArgs<M>,
) => HandlerResult<MethodResult<M>> | Promise<HandlerResult<MethodResult<M>>>;

/**
 * The default export of `<name>/service.ts` creates one. It is loaded when a frame first calls `<name>.<method>`.
 * Calls from one frame to one service start in the order that they were made.
 */
export interface Service<M extends Methods = Methods> {
  methods: M;
  handlers: { [Name in keyof M]: Handler<M[Name]> };
}
