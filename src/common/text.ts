interface DecodedText {
  text: string;
  encoding: string;
  /** True if nothing in the file names its encoding. */
  guessed: boolean;
}

const DECLARATION =
  /^(@charset\s+["']|<\?xml[^>]*?encoding=["']|[\s\S]{0,1024}?<meta[^>]*?charset=["']?)([\w-]+)/i;

/** Returns `undefined` for an unknown encoding, and for bytes that are not valid in it. */
export function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads windows-1252 as Latin-1, and loses the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string | undefined {
  if (bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const point = view.getUint32(offset, littleEndian);
    if (point > 0x10ffff) return undefined;
    text += String.fromCodePoint(point);
  }
  return text;
}

/**
 * Code and data start with a byte-order mark or with ASCII, so the first four bytes identify UTF-16 and
 * UTF-32.
 */
function detectWideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (c === 0 && d === 0 && a && (b === 0 || (a === 0xff && b === 0xfe))) return 'utf-32le';
  if (a === 0 && b === 0 && d && (c === 0 || (c === 0xfe && d === 0xff))) return 'utf-32be';
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/**
 * Western text has an occasional accented letter among ASCII ones. Other code pages come out as runs of them.
 */
function looksWestern(text: string): boolean {
  return !/[\0\u0080-\u009f]|[^\p{ASCII}]{4}|[ƒ‚][^\p{ASCII}]/u.test(text);
}

/** Reads text as editors save it. Returns `undefined` where its encoding cannot be detected. */
export function decodeText(bytes: Uint8Array): DecodedText | undefined {
  const toResult = (encoding: string, text: string | undefined, guessed = false): DecodedText | undefined =>
    text === undefined ? undefined : { text: text.replace(/^\ufeff+/, ''), encoding, guessed };

  const wide = detectWideEncoding(bytes);
  if (wide?.startsWith('utf-32')) return toResult(wide, decodeUtf32(bytes, wide === 'utf-32le'));
  if (wide) return toResult(wide, decodeAs(bytes, wide));

  const utf8 = toResult('utf-8', decodeAs(bytes, 'utf-8'));
  if (utf8) return utf8;

  const western = decodeAs(bytes, 'windows-1252') ?? '\0';
  const declared = western.slice(0, 2048).match(DECLARATION)?.[2];
  if (declared && !/^utf/i.test(declared)) return toResult(declared, decodeAs(bytes, declared));
  // Some valid UTF-8 beyond ASCII means UTF-8 with a stray byte, which a code page would garble throughout.
  const isPartlyUtf8 = /[^\p{ASCII}\ufffd]/u.test(decodeUtf8(bytes));
  return !isPartlyUtf8 && looksWestern(western) ? toResult('windows-1252', western, true) : undefined;
}

/** Encodes the text as UTF-8, with the encoding that it declares changed to match. */
export function toUtf8({ text, encoding }: DecodedText): Uint8Array<ArrayBuffer> {
  if (encoding === 'utf-8') return encodeUtf8(text);
  return encodeUtf8(text.slice(0, 2048).replace(DECLARATION, '$1UTF-8') + text.slice(2048));
}

export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Decodes a file of a bundle, whose text is always UTF-8. */
export function decodeUtf8(bytes: Uint8Array | undefined): string {
  return new TextDecoder().decode(bytes);
}
