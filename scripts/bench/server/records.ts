import { randomBytes } from 'node:crypto';
import { SERVER_LIMITS } from '../../../src/protocol/limits.ts';
import type { Device, RecordText } from './peer.ts';

const TEXT_BYTES = 300;
/** A device edits this many records in turn. */
const EDITED_RECORDS = 20;
const RECORDS_PER_CARD = 100;

const createText = (): string =>
  JSON.stringify(
    randomBytes(TEXT_BYTES)
      .toString('base64url')
      .slice(0, TEXT_BYTES - 2),
  );

/** A record's name is its card and its key. */
const getName = (index: number): string => `card${Math.floor(index / RECORDS_PER_CARD)}-item${index}`;

/** Writes `count` records, apart from those that `createEdits` writes. */
export async function addRecords(device: Device, count: number): Promise<void> {
  for (let start = 0; start < count; start += SERVER_LIMITS.changesPerPush) {
    const length = Math.min(SERVER_LIMITS.changesPerPush, count - start);
    await device.write(
      Array.from({ length }, (_, index) => [getName(RECORDS_PER_CARD + start + index), createText()]),
    );
  }
}

/**
 * Returns a source of writes. Each changes a few characters of a record, as typing does, or else all of it, which
 * makes Deskshop keep the earlier value in the history.
 */
export function createEdits({ replacesAll = false } = {}): () => RecordText {
  const start = createText().slice(0, -10);
  let count = 0;
  return () => [
    getName(++count % EDITED_RECORDS),
    replacesAll ? createText() : `${start}${String(count).padStart(9, '0')}"`,
  ];
}
