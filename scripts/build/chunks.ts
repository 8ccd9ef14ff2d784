import { relative } from 'node:path';
import type { OutputChunk } from 'rolldown';
import { ROOT, SOURCES } from './paths.ts';

/** Returns the chunks that the site loads until the desktop is usable, starting with its entry. */
export function findBootChunks(chunks: OutputChunk[]): OutputChunk[] {
  return findChunks(chunks, [SOURCES.site.entry]);
}

/** Returns the chunks that the site loads, on top of the boot, to import these lazy modules. */
export function findLazyChunks(chunks: OutputChunk[], sources: string[]): OutputChunk[] {
  const boot = findBootChunks(chunks);
  return findChunks(chunks, sources).filter((chunk) => !boot.includes(chunk));
}

/** Returns the chunks that hold these modules, and all the chunks that those import statically. */
function findChunks(chunks: OutputChunk[], sources: string[]): OutputChunk[] {
  const found = new Set<OutputChunk>();
  for (const source of sources) {
    // A lazy module can have a facade: a second chunk that only re-exports it from the chunk with its code.
    const chunk =
      chunks.find(({ facadeModuleId }) => facadeModuleId === source) ??
      chunks.find(({ moduleIds }) => moduleIds.includes(source));
    if (!chunk) {
      throw new Error(`The site does not import ${relative(ROOT, source)}. Update scripts/build/paths.ts.`);
    }
    found.add(chunk);
  }
  for (const { imports } of found) {
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) found.add(chunk);
  }
  return [...found];
}
