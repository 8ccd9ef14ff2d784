import { writeArchive } from '../../../src/archive/write.ts';

/** Returns a widget's zip. */
export function createZip(slug: string, manifest = {}, files = {}): Promise<Uint8Array> {
  const all = {
    'manifest.json': JSON.stringify({ type: 'widget', slug, name: slug, version: '1.0.0', ...manifest }),
    'widget.js': `// ${slug}`,
    ...files,
  };
  const encoder = new TextEncoder();
  return writeArchive(new Map(Object.entries(all).map(([path, text]) => [path, encoder.encode(text)])));
}
