import { extname } from 'node:path';
import { textOf } from '../../bundle/text.ts';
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
  return { ending, bytes: ending === '.svg' ? inertSvg(bytes) : bytes };
}

/**
 * An SVG that is opened in a tab runs its scripts with the site's origin, where every widget's data is.
 * Shown as an image inside an SVG of ours, it looks the same and can run nothing.
 */
function inertSvg(bytes: Uint8Array): Uint8Array {
  const source = textOf(bytes).replaceAll('\r\n', '\n');
  const root = source.match(/<svg\b[^>]*>/)?.[0] ?? '';
  const attribute = (name: string) => root.match(new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))?.[1] ?? '';
  const box = attribute('viewBox')
    .trim()
    .split(/[\s,]+/);
  const [width, height] = [box[2] ?? attribute('width'), box[3] ?? attribute('height')].map((text) => {
    const length = Number.parseFloat(text);
    return length > 0 && Number.isFinite(length) ? length : 64;
  });
  const address = `data:image/svg+xml;base64,${Buffer.from(source).toString('base64')}`;
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">` +
      `<image width="${width}" height="${height}" href="${address}"/></svg>\n`,
  );
}
