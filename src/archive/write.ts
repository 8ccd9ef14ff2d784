import type { Files } from '../bundle/bundle.ts';
import { sortByPath } from '../bundle/paths.ts';
import { concatBytes, totalLength } from '../common/bytes.ts';
import { encodeUtf8 } from '../common/text.ts';
import { DEFLATED, SIGNATURES, STORED, UTF8_FLAG } from './zip-directory.ts';
import { crc32, deflate } from './zlib.ts';

const ALREADY_COMPRESSED = /\.(webp|png|jpe?g|gif|avif|woff2?|mp[34]|m4a|og[ag]|opus|webm|zip|gz)$/i;
const VERSIONS = { madeBy: 20, needed: 10 };
/** 1 January 1980, the first day that a zip can name. */
const EPOCH = 0x21;

const short = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
const long = (value: number): number[] => [...short(value), ...short(value >>> 16)];

/** Zips files into the same bytes on any machine, at any time, in whatever order they are given. */
export async function writeArchive(files: Files): Promise<Uint8Array<ArrayBuffer>> {
  const body: ArrayLike<number>[] = [];
  const directory: ArrayLike<number>[] = [];
  let offset = 0;
  for (const [path, bytes] of sortByPath(files)) {
    const name = encodeUtf8(path);
    const method = bytes.length === 0 || ALREADY_COMPRESSED.test(path) ? STORED : DEFLATED;
    const data = method === STORED ? bytes : deflate(bytes);
    const flags = name.length === path.length ? 0 : UTF8_FLAG;
    const header = [
      ...[VERSIONS.needed, flags, method, 0, EPOCH].flatMap(short),
      ...[crc32(bytes), data.length, bytes.length].flatMap(long),
      ...[name.length, 0].flatMap(short),
    ];
    const entry = [long(SIGNATURES.local), header, name, data];
    body.push(...entry);
    // The zeros say that it has no comment, lies on the first disk, and has no attributes.
    const place = [...new Uint8Array(10), ...long(offset)];
    directory.push(long(SIGNATURES.central), short(VERSIONS.madeBy), header, place, name);
    offset += totalLength(entry);
  }
  const end = [
    ...long(SIGNATURES.end),
    ...[0, 0, files.size, files.size].flatMap(short),
    ...[totalLength(directory), offset].flatMap(long),
    ...short(0),
  ];
  return concatBytes([...body, ...directory, end]);
}
