import type { Json } from '../common/json.ts';
import type { ThemeColors, ThemeMode } from './theme.ts';

export type Teardown = () => void | Promise<void>;

/** Draws a widget in `container`. The teardown that it returns is run exactly once. */
export type Mount<Context = WidgetContext> = (
  container: HTMLElement,
  ctx: Context,
  // biome-ignore lint/suspicious/noConfusingVoidType: a mount with no `return` must fit this type
) => void | Teardown | Promise<void | Teardown>;

/** A mount that also runs on hosts which give only ODD's plain `ctx`: every service may be absent. */
export type PortableMount = Mount<
  OddWidgetContext & Partial<Omit<WidgetContext, 'storage'>> & { storage: Partial<WidgetStorage> }
>;

export type Unsubscribe = () => void;

/** A value that the desktop keeps up to date. */
export interface Live<T> {
  get(): T;
  onChange(listener: (value: T) => void): Unsubscribe;
}

/** What ODD itself gives a widget. */
export interface OddWidgetContext {
  /** The widget's id, such as `odd/pomodoro`. */
  id: string;
  /** An absolute URL under which the bundle's own files are found. */
  pluginUrl: string;
  storage: {
    /** Gives `null` for a key that is not set. */
    get<T = Json>(key: string): T | null;
    set(key: string, value: unknown): void;
    remove(key: string): void;
    clear(): void;
  };
}

/** Synchronous storage of JSON values, private to one copy of a widget. */
export interface WidgetStorage extends Omit<OddWidgetContext['storage'], 'set'> {
  /** Gives `false`, and keeps the old value, if the bundle's quota is full. */
  set(key: string, value: unknown): boolean;
  keys(): string[];
  /** Tells of a key that another tab or view changed. */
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

export interface WidgetContext extends OddWidgetContext {
  storage: WidgetStorage;
  /** Takes this card off the desktop. Its data is kept. */
  close(): void;
  /** A URL for one of the bundle's files. Throws if there is no such file. */
  assetUrl(path: string): string;
  toast(text: string): void;
  /** One mount draws every view, each in a frame of its own, on the same storage and settings. */
  view: 'card' | 'fullscreen' | 'settings' | 'bar' | 'background' | 'window' | 'wallpaper';
  /** Its colours are also CSS variables, such as `--ds-muted-foreground`. */
  theme: Live<Theme>;
  size: Live<WidgetSize>;
  visible: Live<boolean>;
  /** Called every `refreshInterval` seconds while visible, and by Refresh in the card's menu. */
  onRefresh(listener: () => void): Unsubscribe;
  settings: Live<Record<string, Json>> & {
    open(): void;
    set(values: Record<string, Json>): Promise<void>;
  };
  fullscreen: {
    /** Works only after the user pressed something in the widget, or ran one of its commands. */
    open(view?: string): void;
    close(): void;
    setTitle(title: string): void;
    /** Return `true` to leave, `false` if handled inside, or a question for the desktop to ask. */
    onBack(handler: () => boolean | string | Promise<boolean | string>): Unsubscribe;
    /** `keys` is like `Ctrl+S`; on a Mac, `Ctrl` means Command. */
    shortcut(keys: string, handler: (event: KeyboardEvent) => void): Unsubscribe;
  };
  ports: {
    emit(output: string, value: unknown): void;
    /** `*` hears every input. `from` is the sender's slug. */
    on(input: string, listener: (value: Json, input: string, from: string) => void): Unsubscribe;
    /** Tells that an output has gained a receiver, so that its current value can be sent. */
    onWire(listener: (output: string) => void): Unsubscribe;
  };
  /** Needs the `events` permission. */
  events: {
    publish(topic: string, payload?: unknown): Promise<void>;
    /** A topic that ends in `*` hears all that start with the rest. `from` is the sender's slug. */
    subscribe(topic: string, listener: (payload: Json, topic: string, from: string) => void): Unsubscribe;
  };
  calls: {
    /** Needs the `calls` permission. */
    call(
      slug: string,
      name: string,
      payload?: unknown,
      options?: { range?: string; timeout?: number },
    ): Promise<Json>;
    /** Answers calls to one of the manifest's `exposes`. */
    expose(name: string, handler: (payload: Json, from: string) => unknown): Unsubscribe;
  };
  /** Text files, shared by the bundle's copies. Needs the `files` permission. */
  files: {
    read(path: string): Promise<string | null>;
    write(path: string, text: string): Promise<void>;
    remove(path: string): Promise<void>;
    list(): Promise<string[]>;
  };
  /** Jobs that outlast the page, delivered at least once. Needs the `queue` permission. */
  queue: {
    enqueue(
      topic: string,
      payload: unknown,
      options?: { key?: string; delay?: number },
    ): Promise<{ id: string; deduplicated: boolean }>;
    consume(topic: string, options?: { limit?: number; lease?: number }): Promise<QueueMessage[]>;
    ack(id: string): Promise<void>;
    nack(id: string, options?: { delay?: number; error?: string }): Promise<{ deadLettered: boolean }>;
    deadLetters(topic?: string): Promise<QueueMessage[]>;
  };
  /** Needs the `notifications` permission. */
  notify(notification: { title: string; body?: string }): Promise<void>;
  /** Runs when the user picks one of the manifest's `commands` in the palette, which shows the result. */
  onCommand(id: string, handler: (args: Record<string, Json>) => unknown): Unsubscribe;
  wordpress: {
    /** Reads one of the manifest's `routes` as the current user. Outside WordPress: `not_available`. */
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
