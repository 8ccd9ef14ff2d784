/** Turns a file's bytes into text. Publishers often name the wrong encoding, so the bytes count for more. */

const DECLARATION = /<(?:\?xml[^<>]*?encoding|meta[^<>]*?charset)\s*=\s*["']?([\w.:-]+)/i;
const DECLARATION_SEARCH_LENGTH = 2048;
/** Legacy text forms valid UTF-8 sequences by chance, but never this many for each invalid one. */
const MIN_VALID_PER_INVALID = 10;

/** A byte order mark, or else the zero bytes of an ASCII character, as the first four bytes in hexadecimal. */
const SIGNATURES: [RegExp, string][] = [
  [/^(0000feff|000000)/, 'utf-32be'],
  [/^(fffe0000|..000000)/, 'utf-32le'],
  [/^(feff|00..00)/, 'utf-16be'],
  [/^(fffe|..00..00)/, 'utf-16le'],
];

/** Streaming leaves out a last character that was cut in half. */
export const decodeAs = (encoding: string, bytes: Uint8Array, fatal = false): string =>
  new TextDecoder(encoding, { fatal }).decode(bytes, { stream: true });

function tryDecode(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return decodeAs(encoding, bytes, true);
  } catch {
    return undefined;
  }
}

/** Browsers have no decoder for UTF-32. */
function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(index * 4, isLittleEndian);
    return code === 0xfeff ? '' : String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }).join('');
}

/** Returns the standard name of a label's encoding, unless it is unknown or a form of Unicode. */
function findLegacyEncoding(label = ''): string[] {
  for (const spelling of [label, label.replaceAll('_', '-'), label.replace(/^cp-?932$/i, 'shift_jis')]) {
    try {
      const { encoding } = new TextDecoder(spelling);
      return encoding.startsWith('utf-') ? [] : [encoding];
    } catch {
      // The next spelling is tried.
    }
  }
  return [];
}

/** Lists the legacy encodings that the header and the file name, the more credible one first. */
function listLegacyEncodings(bytes: Uint8Array, contentType: string): string[] {
  const start = decodeAs('windows-1252', bytes.subarray(0, DECLARATION_SEARCH_LENGTH));
  const sent = findLegacyEncoding(contentType.match(/charset\s*=\s*["']?([\w.:-]+)/i)?.[1]);
  const declared = findLegacyEncoding(start.match(DECLARATION)?.[1]);
  // Many servers add ISO-8859-1, which browsers read as windows-1252, to every reply.
  return sent[0] === 'windows-1252' ? [...declared, ...sent] : [...sent, ...declared];
}

function countNonAscii(text: string): { valid: number; invalid: number } {
  const counts = { valid: 0, invalid: 0 };
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) counts[code === 0xfffd ? 'invalid' : 'valid']++;
  }
  return counts;
}

export function decodeBytes(bytes: Uint8Array, contentType = ''): string {
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const wide = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (wide)
    return wide.startsWith('utf-32') ? decodeUtf32(bytes, wide === 'utf-32le') : decodeAs(wide, bytes);
  if (start.startsWith('efbbbf')) return decodeAs('utf-8', bytes);

  const legacy = listLegacyEncodings(bytes, contentType);
  // ISO-2022-JP uses only ASCII bytes, so it is always valid UTF-8 as well.
  const exact = tryDecode(legacy[0] === 'iso-2022-jp' ? legacy[0] : 'utf-8', bytes);
  if (exact !== undefined) return exact;

  const lossy = decodeAs('utf-8', bytes);
  const { valid, invalid } = countNonAscii(lossy);
  if (valid >= invalid * MIN_VALID_PER_INVALID) return lossy;
  for (const encoding of legacy) {
    const text = tryDecode(encoding, bytes);
    if (text !== undefined) return text;
  }
  return decodeAs(legacy[0] ?? (valid >= invalid ? 'utf-8' : 'windows-1252'), bytes);
}
