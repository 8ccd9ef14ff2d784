import type { Bundle, CodeManifest, Files, View } from '../bundle/bundle.ts';
import type { BundleFiles } from '../bundle/packed-files.ts';

/** The default export of a format's `manifest.ts`. It runs in a worker and in Node. */
export interface FormatReader {
  detects(files: Files): boolean;
  read(files: Files): Promise<Bundle>;
  /** Converts a source-only layout into a bundle's files. Returns `undefined` for any other folder. */
  adapt?(files: Files): Promise<Files | undefined>;
}

/**
 * The default export of a format's `guest-scripts.ts`. It returns the guest scripts that run a view, in
 * order.
 */
export type GetGuestScripts = (
  manifest: CodeManifest,
  view: View | undefined,
  files: BundleFiles,
) => Promise<string[]>;

export interface Format {
  /** The format's name, as it is shown to users. */
  title: string;
  /** The names, in lower case, of the files that mark a folder as a bundle of this format. */
  manifests: string[];
  /** True if the user may let its widgets run in the page, outside the sandbox. */
  canRunInPage?: boolean;
  loadReader(): Promise<{ default: FormatReader }>;
  /** Our own format has none. Most cards need its scripts, so they load with the code that runs frames. */
  loadGuestScripts?(): Promise<{ default: GetGuestScripts }>;
}
