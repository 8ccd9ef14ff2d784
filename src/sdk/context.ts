import type { Json } from '../common/json.ts';
import type { Social } from './social.ts';
import type { ThemeColors, ThemeMode } from './theme.ts';

/** Cleans up after a mount. This is the last chance to save. */
export type Teardown = () => void | Promise<void>;

/** Draws a widget in `container`. If it returns a teardown, that runs exactly once, when the widget stops. */
export type Mount<Context = WidgetContext> = (
  container: HTMLElement,
  ctx: Context,
  // biome-ignore lint/suspicious/noConfusingVoidType: a mount with no `return` must fit this type
) => void | Teardown | Promise<void | Teardown>;

/**
 * A mount that also runs on hosts that provide only ODD's plain `ctx`. Every other member is optional, so
 * check for it before you use it.
 */
export type PortableMount = Mount<
  OddWidgetContext & Partial<Omit<WidgetContext, 'storage'>> & { storage: Partial<WidgetStorage> }
>;

export type Unsubscribe = () => void;

/** A value that the desktop keeps up to date. Read it with `get`, and subscribe with `onChange`. */
export interface Live<T> {
  get(): T;
  onChange(listener: (value: T) => void): Unsubscribe;
}

/** The members of `ctx` that ODD provides too. */
export interface OddWidgetContext {
  /** The widget's id, such as `odd/pomodoro`. */
  id: string;
  /** The absolute base URL of the bundle's own files. */
  pluginUrl: string;
  storage: {
    /** Returns `null` if the key is not set. */
    get<T = Json>(key: string): T | null;
    set(key: string, value: unknown): void;
    remove(key: string): void;
    clear(): void;
  };
}

/** Synchronous storage for JSON values. Each card has its own, which all of that card's views share. */
export interface WidgetStorage extends Omit<OddWidgetContext['storage'], 'set'> {
  /** Returns `false` and keeps the old value if the bundle's quota is full, or if the value is not JSON. */
  set(key: string, value: unknown): boolean;
  keys(): string[];
  /** Calls `listener` when another tab or view changes a key. This view's own writes do not call it. */
  onChange(listener: (key: string) => void): Unsubscribe;
}

export interface Theme {
  mode: ThemeMode;
  colors: ThemeColors;
}

export interface WidgetSize {
  width: number;
  height: number;
  preset: 'small' | 'medium' | 'large';
}

export interface QueueMessage {
  id: string;
  topic: string;
  payload: Json;
  attempts: number;
  createdAt: number;
  updatedAt: number;
  lastError?: string;
}

/** One row that a widget adds to the palette. Choosing it shows the card, unless it has `url` or `copy`. */
export interface SearchResult {
  /** Plain text, on one line. */
  title: string;
  detail?: string;
  /** Passed to the `search.onChoose` listeners when the card is shown. */
  id?: string;
  /** An `http` or `https` URL to open in a new tab. */
  url?: string;
  /** Text to copy to the clipboard. */
  copy?: string;
}

/** The `ctx` that Deskshop passes to a mount. */
export interface WidgetContext extends OddWidgetContext {
  /** Tells this card from every other on the desktop, and stays the same over a reload. */
  cardId: string;
  storage: WidgetStorage;
  /** Removes this card from the desktop. Its data is not deleted. */
  close(): void;
  /** Returns a URL for one of the bundle's files. Throws `not_found` if there is no such file. */
  assetUrl(path: string): string;
  /** Shows a short message on the desktop, with the name of the widget. */
  toast(text: string): void;
  /**
   * The view that this mount is drawing. The mount is called once per view, each time in a separate frame.
   * The views of a card share its storage and settings.
   */
  view: 'card' | 'fullscreen' | 'settings' | 'bar' | 'background' | 'window' | 'wallpaper';
  /** The current theme. Its colours are also CSS variables, such as `--ds-muted-foreground`. */
  theme: Live<Theme>;
  /** The size of this view, in CSS pixels. */
  size: Live<WidgetSize>;
  /** False while the tab is hidden, or while the card is off screen or behind a fullscreen view. */
  visible: Live<boolean>;
  /**
   * Calls `listener` every `refreshInterval` seconds while the widget is visible, and when the user chooses
   * Refresh in the card's menu.
   */
  onRefresh(listener: () => void): Unsubscribe;
  /**
   * Like the global `fetch`, for granted origins. In a signed-in browser the server sends the request, so CORS
   * does not apply and credentials are filled in. It rejects with a `TypeError` that has a `code`.
   */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /**
   * Resolves to a `data:` URL of the icon of the site that `url` is on, or to `null` if it has none. Needs the
   * `site-icons` permission, and rejects with `not_available` unless the browser is signed in to a server.
   */
  fetchIcon(url: string): Promise<string | null>;
  /** The values of the manifest's `settings` form, by field name. */
  settings: Live<Record<string, Json>> & {
    /** Opens the settings. Like `fullscreen.open`, this needs a user action. */
    open(): void;
    /** Changes the given fields, all or none. `null` resets a field to its default. */
    set(values: Record<string, Json>): Promise<void>;
  };
  fullscreen: {
    /**
     * Opens the fullscreen view. This works only after the user has pressed something in the widget, or has
     * run one of its commands.
     */
    open(view?: string): void;
    close(): void;
    setTitle(title: string): void;
    /**
     * Handles the Back button. Return `true` to close the view, `false` to keep it open, or a question that
     * the desktop asks the user before closing.
     */
    onBack(handler: () => boolean | string | Promise<boolean | string>): Unsubscribe;
    /** Registers a keyboard shortcut, such as `Ctrl+S`. On a Mac, `Ctrl` also matches Command. */
    shortcut(keys: string, handler: (event: KeyboardEvent) => void): Unsubscribe;
  };
  /** The manifest's `inputs` and `outputs`, which the user wires to other cards. */
  ports: {
    emit(output: string, value: unknown): void;
    /** Listens to one input, or to all of them with `*`. `from` is the sender's slug. */
    on(input: string, listener: (value: Json, input: string, from: string) => void): Unsubscribe;
    /** Calls `listener` when an output gets a new receiver. Emit the current value from it. */
    onWire(listener: (output: string) => void): Unsubscribe;
  };
  /** Broadcasts between bundles. Needs the `events` permission. */
  events: {
    publish(topic: string, payload?: unknown): Promise<void>;
    /** A topic that ends in `*` matches every topic with that prefix. `from` is the sender's slug. */
    subscribe(topic: string, listener: (payload: Json, topic: string, from: string) => void): Unsubscribe;
  };
  calls: {
    /**
     * Calls a function that another bundle exposes. `range` is a semver range for the function's version, and
     * `timeout` is in milliseconds. Needs the `calls` permission.
     */
    call(
      slug: string,
      name: string,
      payload?: unknown,
      options?: { range?: string; timeout?: number },
    ): Promise<Json>;
    /** Sets the handler for a name in the manifest's `exposes`. `from` is the caller's slug. */
    expose(name: string, handler: (payload: Json, from: string) => unknown): Unsubscribe;
  };
  /** Text files that all of the bundle's cards share. Needs the `files` permission. */
  files: {
    /** Resolves to `null` if there is no such file. */
    read(path: string): Promise<string | null>;
    write(path: string, text: string): Promise<void>;
    remove(path: string): Promise<void>;
    list(): Promise<string[]>;
  };
  /**
   * A job queue that survives reloads. Each job is delivered at least once. `delay` and `lease` are in
   * milliseconds. Needs the `queue` permission.
   */
  queue: {
    /** Adds a job. `key` is an idempotency key: a second job with the same topic and key is not added. */
    enqueue(
      topic: string,
      payload: unknown,
      options?: { key?: string; delay?: number },
    ): Promise<{ id: string; deduplicated: boolean }>;
    /** Takes jobs that are due. One that gets no `ack` or `nack` within `lease` is delivered again. */
    consume(topic: string, options?: { limit?: number; lease?: number }): Promise<QueueMessage[]>;
    /** Marks a job as done. */
    ack(id: string): Promise<void>;
    /** Marks a delivery as failed. The job is retried later, or becomes a dead letter after five attempts. */
    nack(id: string, options?: { delay?: number; error?: string }): Promise<{ deadLettered: boolean }>;
    deadLetters(topic?: string): Promise<QueueMessage[]>;
  };
  /**
   * Shows a toast, or a system notification if the page is hidden and the browser allows it. Needs the
   * `notifications` permission.
   */
  notify(notification: { title: string; body?: string }): Promise<void>;
  /** Sets the handler for one of the manifest's `commands`. The palette shows what the handler returns. */
  onCommand(id: string, handler: (args: Record<string, Json>) => unknown): Unsubscribe;
  /**
   * Answers the palette's searches. Needs `searchable` in the manifest. A widget that could send the query out
   * of the browser is asked only if the user allows it.
   */
  search: {
    /** Sets the handler. The palette shows the first five results that it returns within three seconds. */
    onQuery(handler: (query: string) => SearchResult[] | Promise<SearchResult[]>): Unsubscribe;
    /** Calls `listener` with the `id` of the result that the user chose. */
    onChoose(listener: (id: string) => void): Unsubscribe;
  };
  /** The people on the user's Deskshop server: profiles, posts, chat, messages and presence. */
  social: Social;
  wordpress: {
    /**
     * Reads one of the manifest's `routes` as the current user. Outside WordPress, it rejects with
     * `not_available`.
     */
    get(
      route: string,
      query?: Record<string, string | number | boolean>,
    ): Promise<{ body: Json; total?: number }>;
  };
}

declare global {
  interface Window {
    desktopModeWidgets?: Record<string, Mount | PortableMount>;
  }
}
