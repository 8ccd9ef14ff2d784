import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../common/text.ts';
import type { SourceFolder } from './folder.ts';

const TEXT = /\.([mc]?[jt]sx?|css|html?|svg|json|ya?ml|txt|md|glsl|frag|vert)$/i;

/** Reads a file so that neither an editor's encoding nor Git's Windows line ends can change the bundle. */
export function readPortably(folder: SourceFolder, path: string): Buffer<ArrayBuffer> {
  const bytes = folder.read(path);
  if (!TEXT.test(path) || (isUtf8(bytes) && bytes[0] !== 0xef && !bytes.includes('\r\n'))) return bytes;
  const text = decodeText(bytes)?.text;
  return text === undefined ? bytes : Buffer.from(text.replaceAll('\r\n', '\n'));
}
