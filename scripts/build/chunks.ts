import type { Metafile } from 'esbuild';

export function chunkOf({ outputs }: Metafile, source: string): string {
  const file = Object.keys(outputs).find((each) => outputs[each]?.entryPoint === source);
  if (!file) throw new Error(`${source} has no chunk of its own. Update its name in scripts/build/.`);
  return file;
}

/** The chunks that hold these sources, and all that they import: with `lazy`, on demand too. */
export function filesFor(metafile: Metafile, sources: string[], { lazy = false } = {}): string[] {
  const files = new Set(sources.map((source) => chunkOf(metafile, source)));
  for (const file of files) {
    for (const { kind, path } of metafile.outputs[file]?.imports ?? []) {
      if (lazy || kind === 'import-statement') files.add(path);
    }
  }
  return [...files];
}

/** The entry's own file is left out where it only imports the others, which saves a request. */
export function bootFiles(metafile: Metafile): string[] {
  const [entry = '', ...chunks] = filesFor(metafile, ['src/hosts/site/main.ts']);
  return metafile.outputs[entry]?.inputs['src/hosts/site/main.ts']?.bytesInOutput
    ? [entry, ...chunks]
    : chunks;
}

/** What running an ODD widget loads on top of the boot. */
export function runFiles(metafile: Metafile): string[] {
  const boot = bootFiles(metafile);
  const sources = ['src/registry/run/session.ts', 'src/formats/native/parts.ts'];
  return filesFor(metafile, sources).filter((file) => !boot.includes(file));
}
