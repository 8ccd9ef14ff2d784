import { extname } from 'node:path';
import { inertSvg } from '../../common/inert-svg.ts';
import { decodeUtf8 } from '../../common/text.ts';
import type { BuiltSource } from '../source/build.ts';

const ENDINGS = ['.webp', '.png', '.svg', '.jpg', '.jpeg', '.gif', '.avif'];

export interface Image {
  ending: string;
  bytes: Uint8Array;
}

/** A source's small and large picture for the catalog, where it has them. */
export function artOf({ folder, bundle }: BuiltSource): { icon?: Image; card?: Image } {
  const { manifest, files } = bundle;
  const packed = (path?: string) => (path ? image(path, files.get(path)) : undefined);
  const beside = (name: string) => {
    const path = ENDINGS.map((ending) => name + ending).find(folder.has);
    return path ? image(path, files.get(path) ?? folder.read(path)) : undefined;
  };
  const preview = () => packed(manifest.preview) ?? beside('preview');
  const icon = packed(manifest.iconFile) ?? beside('icon');
  const card = beside('card');
  // A Dashicon makes a better icon than a shrunken copy of the large picture does.
  return { icon: icon ?? (manifest.dashicon && !card ? undefined : preview()), card: card ?? preview() };
}

function image(path: string, bytes: Uint8Array | undefined): Image | undefined {
  const ending = extname(path).toLowerCase();
  if (!bytes || !ENDINGS.includes(ending)) return undefined;
  if (ending !== '.svg') return { ending, bytes };
  return { ending, bytes: Buffer.from(`${inertSvg(decodeUtf8(bytes).replaceAll('\r\n', '\n'))}\n`) };
}
