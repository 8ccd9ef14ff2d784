import type { CodeManifest } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import type { Installer, Prompts } from '../../installer/types.ts';
import type { Mount } from '../../sdk/context.ts';
import type { ViewTarget } from '../../services/types.ts';
import type { InstalledRecord, Space } from '../../store/types.ts';
import type { Log } from '../log.ts';
import type { PointerRelay } from '../pointer.ts';
import type { WritableServiceHost } from '../service-host.ts';
import type { Suspensions } from '../suspensions.ts';
import type { Registry, RunOptions } from '../types.ts';
import type { CrashGuard } from './crash-guard.ts';

/** What all the running bundles of one desktop share. */
export interface RuntimeContext {
  installer: Installer;
  host: WritableServiceHost;
  prompts: Prompts;
  log: Log;
  pointer: PointerRelay;
  crashGuard: CrashGuard;
  theme: Registry['theme'];
  suspensions: Suspensions;
  /** Notifies the user that a write by the named bundle was not stored. */
  onWriteFailed(name: string, reason: string): void;
  safe: boolean;
  frameUrl?: string;
  restrictFrames?: boolean;
}

/** The code to run: an installed bundle's, or a mount that a script of the page registered. */
export type Program = { manifest: CodeManifest } & (
  | { record: InstalledRecord; mount?: undefined }
  | { mount: Mount; record?: undefined }
);

/** Where a program runs. */
export interface MountOptions extends RunOptions {
  target: ViewTarget;
  container: HTMLElement;
  /** What `ctx.close()` does. */
  close(): void;
  /** Opens another host's storage, to use in place of the desktop's own space. */
  openExternalStorage?(
    ownSpace: Space,
    files: BundleFiles,
    manifest: CodeManifest,
    onWriteFailed: (reason: string) => void,
  ): Promise<Space>;
}
