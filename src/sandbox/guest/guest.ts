import type { CodeManifest, View } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import type { Json } from '../../common/json.ts';
import type { Teardown, Unsubscribe, WidgetContext } from '../../sdk/context.ts';

/** What the code that we run inside a frame is built on. The bundle's own code gets only its format's API. */
export interface Guest {
  manifest: CodeManifest;
  /** Absent in the main view. */
  view?: View;
  /** The card's id, or the manifest's `id` where there is no card. */
  cardId: string;
  /** Fills the frame. */
  container: HTMLElement;
  ctx: WidgetContext;
  /** What services sent ahead, by service. */
  initialState: Record<string, Json>;
  files: BundleFiles;
  /** The path in `files` that a URL or relative path means, seen from the file `from`. */
  resolve(reference: string, from?: string): string | undefined;
  /** A `blob:` URL for a path in `files`. */
  url(path: string): string;
  /** Calls `<service>.<method>`. Rejects with an error that has a `code`. */
  call<T = Json>(method: string, args?: unknown): Promise<T>;
  on<T = Json>(event: string, listener: (data: T) => void): Unsubscribe;
  /** Answers the host's `ask`. */
  answer<T = Json>(name: string, handler: (data: T) => unknown): Unsubscribe;
  /** Listens on the window, and goes on doing so after `showPage` has replaced the document. */
  listen<K extends keyof WindowEventMap>(
    type: K,
    listener: (event: WindowEventMap[K]) => void,
    capture?: boolean,
  ): void;
  /** Empties the document for `document.write`, keeping the listeners of `listen`. */
  reopen(): void;
  /** Call just before the bundle's code is run, so that it is the one named if the frames then freeze. */
  busy(): void;
  /** Logs an error for the diagnostics, and lets the bundle run on. */
  report(error: unknown): void;
  /** Stops the bundle, and shows the error in its place. */
  fail(error: unknown): void;
}

/**
 * The default export of a file that is imported with `?guest`. A frame runs its parts in order and is mounted
 * when the last has returned; a throw fails it. Their teardowns run in reverse.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a part with no `return` must fit this type
export type GuestScript = (guest: Guest) => void | Teardown | Promise<void | Teardown>;
