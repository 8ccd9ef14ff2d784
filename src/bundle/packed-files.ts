/**
 * A bundle's files as one value, cheap to store and to send: their bytes end to end, in the order of `index`.
 */
export interface PackedFiles {
  /** Small scripts, pages and stylesheets also have their `text` here. */
  index: [path: string, size: number, mediaType: string, text?: string][];
  content: Blob;
}

export interface BundleFile {
  text(): Promise<string>;
  blob(): Blob;
}

export type BundleFiles = Map<string, BundleFile>;

/** Creating or reading a blob costs a round trip to the browser process, so both happen only on demand. */
export function openPacked({ index, content }: PackedFiles): BundleFiles {
  let end = 0;
  return new Map(
    index.map(([path, size, type, text]) => {
      const start = end;
      end += size;
      const blob = (): Blob => content.slice(start, start + size, type);
      return [path, { blob, text: async () => text ?? blob().text() }];
    }),
  );
}

export function createTextFile(text: string, type: string): BundleFile {
  return { text: async () => text, blob: () => new Blob([text], { type }) };
}
