import type { CodeManifest, View } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import type { Teardown, WidgetContext } from '../../sdk/context.ts';
import type { GuestChannel } from '../contract.ts';
import type { FrameContract } from '../frame-contract.ts';
import type { GuestRpc } from './rpc.ts';

/** The members of `ctx` that the runtime provides. The services' guest script adds the rest. */
export type CoreMember =
  | 'id'
  | 'pluginUrl'
  | 'view'
  | 'storage'
  | 'theme'
  | 'size'
  | 'visible'
  | 'onRefresh'
  | 'close'
  | 'toast'
  | 'assetUrl';

/** What each guest script receives. The bundle's own code gets only its format's API. */
export interface Guest extends Pick<GuestRpc, 'channel' | 'local' | 'report' | 'fail'> {
  manifest: CodeManifest;
  /** Absent in the main view. */
  view?: View;
  /** The card's id, or the manifest's `id` where there is no card. */
  cardId: string;
  /** The element that fills the frame. */
  container: HTMLElement;
  ctx: WidgetContext;
  /** What services provide before the bundle runs, by contract name. */
  initialState: Record<string, unknown>;
  files: BundleFiles;
  /** Returns the path in `files` for a URL, or for a path that is relative to the file `from`. */
  resolve(reference: string, from?: string): string | undefined;
  /** Returns a `blob:` URL for a path in `files`. */
  url(path: string): string;
  /** The channel of the runtime itself. */
  frame: GuestChannel<FrameContract>;
  /** Listens on the window, even after `showPage` has replaced the document. */
  listen<K extends keyof WindowEventMap>(
    type: K,
    listener: (event: WindowEventMap[K]) => void,
    capture?: boolean,
  ): void;
  /** Empties the document for `document.write`, keeping the listeners of `listen`. */
  reopen(): void;
  /** Call this just before running the bundle's code, so that a freeze can be attributed to this frame. */
  busy(): void;
}

/**
 * The default export of a file that is imported with `?guest`. A frame runs its guest scripts in order, and
 * counts as mounted when the last has returned. If one throws, the frame fails. The teardowns run in reverse
 * order.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a guest script with no `return` must fit this type
export type GuestScript = (guest: Guest) => void | Teardown | Promise<void | Teardown>;
