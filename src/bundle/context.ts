import type { Json } from './bundle.ts';

export type Teardown = () => void | Promise<void>;

/** Draws a widget in `container`. The teardown that it returns is run exactly once. */
export type Mount = (
  container: HTMLElement,
  ctx: WidgetContext,
  // biome-ignore lint/suspicious/noConfusingVoidType: a mount with no `return` must fit this type
) => void | Teardown | Promise<void | Teardown>;

/** Synchronous storage of JSON values, private to one copy of a widget. */
export interface WidgetStorage {
  /** Gives `null` for a key that is not set. */
  get<T = Json>(key: string): T | null;
  /** Gives `false`, and keeps the old value, if the bundle's quota is full. */
  set(key: string, value: unknown): boolean;
  remove(key: string): void;
  clear(): void;
  keys(): string[];
  /** Tells of a key that another tab or view changed. Returns its unsubscribe. */
  onChange(listener: (key: string) => void): () => void;
}

export interface WidgetContext {
  /** The widget's id, such as `odd/pomodoro`. */
  id: string;
  /** An absolute URL under which the bundle's own files are found. */
  pluginUrl: string;
  storage: WidgetStorage;
  /** Takes this card off the desktop. Its data is kept. */
  close(): void;
  /** A URL for one of the bundle's files. Throws if there is no such file. */
  assetUrl(path: string): string;
}

declare global {
  interface Window {
    desktopModeWidgets?: Record<string, Mount>;
  }
}
