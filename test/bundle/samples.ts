import { crc32, deflateRawSync } from 'node:zlib';

export const MANIFEST = { type: 'widget', slug: 'clicks', name: 'Café Clicks', version: '1.0.0' };

export function bytes(content) {
  if (content instanceof Uint8Array) return new Uint8Array(content);
  return new TextEncoder().encode(typeof content === 'string' ? content : JSON.stringify(content));
}

export const text = (content) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(content);

/** A bundle's files from texts, bytes or JSON values by path. */
export const toFiles = (contents) =>
  new Map(Object.entries(contents).map(([path, content]) => [path, bytes(content)]));

export const widget = (manifest = {}, more = {}) =>
  toFiles({ 'manifest.json': { ...MANIFEST, ...manifest }, 'widget.js': '// Café', ...more });

export const catchError = (promise) =>
  promise.then(
    () => ({ code: 'no error' }),
    ({ code, message }) => ({ code, message }),
  );

function record(fields, ...tail) {
  const parts = fields.map(([size, value]) => {
    const part = Buffer.alloc(8);
    part.writeBigUInt64LE(BigInt(value));
    return part.subarray(0, size);
  });
  return Buffer.concat([...parts, ...tail]);
}

const short = (...values) => values.map((value) => [2, value]);
const long = (...values) => values.map((value) => [4, value]);
const wide = (...values) => values.map((value) => [8, value]);

/**
 * Writes a zip exactly as specified, without the checks that a library makes. An entry is `[name, content,
 * options]`.
 */
export function createRawZip(entries, { zip64 = false, comment = '' } = {}) {
  const locals = [];
  const centrals = [];
  let offset = 0;
  for (const [rawName, content, options = {}] of entries) {
    const [name, data] = [Buffer.from(rawName), bytes(content)];
    const { method = 8, flags = 0, mode = 0o100644, size = data.length, extra = Buffer.alloc(0) } = options;
    const packed = method === 0 ? data : deflateRawSync(data);
    const head = [...short(45, flags, method, 0, 33), ...long(crc32(data))];
    const sizes = zip64 ? long(0xffffffff, 0xffffffff) : long(packed.length, size);
    const extras = zip64 ? record([...short(1, 24), ...wide(size, packed.length, offset)], extra) : extra;
    const place = [...short(name.length, extras.length, 0, 0, 0, 0, mode), [4, zip64 ? 0xffffffff : offset]];
    centrals.push(record([[4, 0x02014b50], [2, 0x031e], ...head, ...sizes, ...place], name, extras));
    locals.push(record([[4, 0x04034b50], ...head, ...sizes, ...short(name.length, 0)], name, packed));
    offset += locals.at(-1).length;
  }
  const directory = Buffer.concat(centrals);
  const count = entries.length;
  const end64 = record([
    [4, 0x06064b50],
    [8, 44],
    ...short(45, 45),
    ...long(0, 0),
    ...wide(count, count, directory.length, offset),
  ]);
  const locator = record([...long(0x07064b50, 0), [8, offset + directory.length], [4, 1]]);
  const place = zip64 ? long(0xffffffff, 0xffffffff) : long(directory.length, offset);
  const end = record(
    [[4, 0x06054b50], ...short(0, 0, count, count), ...place, [2, comment.length]],
    bytes(comment),
  );
  return Buffer.concat([...locals, directory, ...(zip64 ? [end64, locator] : []), end]);
}
