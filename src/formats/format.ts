import type { Bundle, CodeManifest, Files, View } from '../bundle/bundle.ts';

/** The default export of a format's `manifest.ts`. It runs in a worker and in Node. */
export interface FormatReader {
  detects(files: Files): boolean;
  read(files: Files): Promise<Bundle>;
}

/** The default export of a format's `parts.ts`: the `?guest` scripts that run a view, in order. */
export type PartsFor = (
  manifest: CodeManifest,
  view: View | undefined,
  files: Map<string, Blob>,
) => Promise<string[]>;

export interface Format {
  /** As users know it. */
  title: string;
  reader(): Promise<{ default: FormatReader }>;
  parts(): Promise<{ default: PartsFor }>;
}
