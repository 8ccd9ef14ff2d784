import type { ReadonlySignal, Signal } from '@preact/signals';
import type { CodeManifest } from '../../bundle/bundle.ts';
import type { Mount } from '../../bundle/context.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import type { ThemeMode } from '../../bundle/theme.ts';
import type { Caller, Host, Target } from '../../services/service.ts';
import type { Entry, Space } from '../../store/records.ts';
import type { Library, Prompts } from '../library.ts';
import type { Log } from '../log.ts';
import type { PointerRelay } from '../pointer.ts';
import type { RunOptions } from '../types.ts';
import type { HeldBack } from './held-back.ts';

/** What all the running bundles of one desktop share. */
export interface Stage {
  library: Library;
  host: Host;
  prompts: Prompts;
  log: Log;
  pointer: PointerRelay;
  heldBack: HeldBack;
  mode: ReadonlySignal<ThemeMode>;
  callers: Signal<readonly Caller[]>;
  active: Signal<Caller | undefined>;
  /** Slugs, or `*`, whose data is being replaced or deleted, and which must not run meanwhile. */
  suspended: Signal<readonly string[]>;
  /** Teardowns under way, by copy. A new run waits, so that it reads what the old one saves. */
  stopping: Map<string, Promise<unknown>>;
  safe: boolean;
  wrapperUrl?: string;
  restrictFrames?: boolean;
}

/** The code to run: an installed bundle's, or a mount that a script of the page registered. */
export type Program = { manifest: CodeManifest } & (
  | { entry: Entry; mount?: undefined }
  | { mount: Mount; entry?: undefined }
);

/** Where a program runs. */
export interface Place extends RunOptions {
  target: Target;
  container: HTMLElement;
  /** What `ctx.close()` does. */
  close(): void;
  /** Storage to use in place of the desktop's. `refuse` tells the user why a write was not kept. */
  borrow?(
    own: Space,
    files: BundleFiles,
    manifest: CodeManifest,
    refuse: (why: string) => void,
  ): Promise<Space>;
}
