import { concatBytes, getTotalLength } from '../common/bytes.ts';
import { encodeUtf8 } from '../common/text.ts';
import { RECORD_BYTES, SIGNATURES, type ZipEntry } from './zip-directory.ts';

export const ISOLATED_NAME = 'entry';

/** Where the data starts in the zip that `isolateEntry` returns. */
export const ISOLATED_DATA_OFFSET = RECORD_BYTES.local + ISOLATED_NAME.length;

/**
 * Wraps one entry's data as a zip of its own, for JSZip to read. Given the original zip, JSZip would merge
 * entries whose names are alike, and would fail on encrypted or unsupported entries that we leave out anyway.
 */
export function isolateEntry(
  { method, size, crc }: Pick<ZipEntry, 'method' | 'size' | 'crc'>,
  data: Uint8Array[],
): Uint8Array<ArrayBuffer> {
  const name = encodeUtf8(ISOLATED_NAME);
  const dataBytes = getTotalLength(data);

  // JSZip takes everything but the name from the central record.
  const local = createRecord('local');
  local.setUint16(26, name.length, true);

  const central = createRecord('central');
  central.setUint16(10, method, true);
  central.setUint32(16, crc, true);
  central.setUint32(20, dataBytes, true);
  central.setUint32(24, size, true);
  central.setUint16(28, name.length, true);

  const end = createRecord('end');
  end.setUint16(10, 1, true); // The number of entries.
  end.setUint32(12, central.byteLength + name.length, true); // The directory's size.
  end.setUint32(16, ISOLATED_DATA_OFFSET + dataBytes, true); // The directory's offset.

  const toBytes = (record: DataView): Uint8Array => new Uint8Array(record.buffer);
  return concatBytes([toBytes(local), name, ...data, toBytes(central), name, toBytes(end)]);
}

function createRecord(kind: keyof typeof RECORD_BYTES): DataView {
  const record = new DataView(new ArrayBuffer(RECORD_BYTES[kind]));
  record.setUint32(0, SIGNATURES[kind], true);
  return record;
}
