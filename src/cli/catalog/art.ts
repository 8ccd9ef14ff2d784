import { extname } from 'node:path';
import { toInertSvg } from '../../common/inert-svg.ts';
import { decodeUtf8 } from '../../common/text.ts';
import type { BuiltSource } from '../source/build.ts';

const EXTENSIONS = ['.webp', '.png', '.svg', '.jpg', '.jpeg', '.gif', '.avif'];

export interface Image {
  extension: string;
  bytes: Uint8Array;
}

/** Returns a source's small and large pictures for the catalog, if it has them. */
export function findArt({ folder, bundle }: BuiltSource): { icon?: Image; card?: Image } {
  const { manifest, files } = bundle;
  const findPacked = (path?: string) => (path ? toImage(path, files.get(path)) : undefined);
  const findInFolder = (name: string) => {
    const path = EXTENSIONS.map((extension) => name + extension).find(folder.has);
    return path ? toImage(path, files.get(path) ?? folder.read(path)) : undefined;
  };
  const findPreview = () => findPacked(manifest.preview) ?? findInFolder('preview');
  const icon = findPacked(manifest.iconFile) ?? findInFolder('icon');
  const card = findInFolder('card');
  // A Dashicon makes a better icon than a shrunken copy of the large picture does.
  return {
    icon: icon ?? (manifest.dashicon && !card ? undefined : findPreview()),
    card: card ?? findPreview(),
  };
}

function toImage(path: string, bytes: Uint8Array | undefined): Image | undefined {
  const extension = extname(path).toLowerCase();
  if (!bytes || !EXTENSIONS.includes(extension)) return undefined;
  if (extension !== '.svg') return { extension, bytes };
  return { extension, bytes: Buffer.from(`${toInertSvg(decodeUtf8(bytes).replaceAll('\r\n', '\n'))}\n`) };
}
