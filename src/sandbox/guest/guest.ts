import type { CodeManifest, View } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import type { Teardown, WidgetContext } from '../../sdk/context.ts';
import type { GuestChannel } from '../contract.ts';
import type { FrameContract } from '../frame-contract.ts';
import type { InitData } from '../protocol.ts';
import type { Resolver, WebRoot } from './resolve.ts';
import type { GuestRpc } from './rpc.ts';
import type { Mirror } from './storage.ts';

/** The members of `ctx` that the runtime provides. The services' guest script adds the rest. */
export type CoreMember =
  | 'id'
  | 'cardId'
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
export interface Guest extends Resolver, Pick<GuestRpc, 'channel' | 'local' | 'report' | 'fail' | 'post'> {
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
  webRoot: WebRoot;
  /** What the document's own references are relative to: the page that it shows, if any. */
  base: string;
  /** Returns a `blob:` URL for a path in `files`. */
  url(path: string): string;
  /** True once `url` has been called for a path. */
  isServed(path: string): boolean;
  /** Makes `url` serve other content for a file, which is created when it is first needed. */
  override(path: string, createBlob: () => Blob): void;
  /** Goes to one of the bundle's URLs, and returns false if it is not a page. Present while a page is shown. */
  openPage?(url: URL): boolean;
  /** These two are for passing on to a worker or a nested page. */
  initData: InitData;
  mirror: Mirror;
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
