import type { Files } from '../../bundle/bundle.ts';
import { isText } from '../../bundle/files.ts';
import { isJunkFile, isServerScript } from '../../bundle/junk-files.ts';
import { decodeUtf8 } from '../../common/text.ts';

/** Files that help to write a bundle, and are no part of it. */
const TOOLING = [
  /^(package(-lock)?\.json|[jt]sconfig\.json|yarn\.lock|pnpm-lock\.yaml|readme\.md)$/i,
  /\.(wp|d\.ts|(test|spec)\.[jt]sx?)$/i,
];

/** The catalog's own picture, and the originals that art was made from. */
const SPARE_ART = /^(card|source-[^/]+)\.(webp|png|jpe?g|gif|avif|svg|psd|json)$/i;

/** Adds to `files` each of `paths` that belongs in a bundle. Spare art does only if a packed file names it. */
export function addPacked(
  files: Files,
  paths: string[],
  read: (path: string) => Uint8Array<ArrayBuffer>,
): Files {
  const wanted = paths.filter(
    (path) =>
      !files.has(path) &&
      !isJunkFile(path) &&
      !isServerScript(path) &&
      !TOOLING.some((tool) => tool.test(path)),
  );
  const spare = wanted.filter((path) => SPARE_ART.test(path));
  for (const path of wanted) if (!spare.includes(path)) files.set(path, read(path));
  const texts =
    spare.length > 0 ? [...files].flatMap(([path, bytes]) => (isText(path) ? decodeUtf8(bytes) : [])) : [];
  for (const path of spare) if (texts.some((text) => text.includes(path))) files.set(path, read(path));
  return files;
}
