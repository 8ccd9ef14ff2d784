import { DeskshopError } from '../../common/errors.ts';
import { createCardFullError, lockSharedCards } from '../shares/writes.ts';
import { DATA_VERSION, fitsQuota, isChange, type RecordWrite, writeRecords } from './records.ts';
import { measureRecord } from './rows.ts';
import { quotaError, type StreamTransaction } from './streams.ts';

type Edit = Pick<RecordWrite, 'key' | 'text' | 'previous'>;

const measureGrowth = ({ key, text, previous }: Edit): number =>
  measureRecord(key, text) - (previous?.size ?? 0);

/** Writes values of bundles' data on the user's behalf, all or none. Those that change nothing are left out. */
export async function writeEdits(
  transaction: StreamTransaction,
  edits: Edit[],
  options?: { keepState: boolean },
): Promise<void> {
  const writes = edits
    .filter(isChange)
    .map((edit) => ({ ...edit, version: edit.previous?.version ?? DATA_VERSION }));
  if (writes.length === 0) return;
  const shared = await lockSharedCards(transaction, writes);
  // Those that free space go first, so that each fits if the total does.
  for (const write of writes.toSorted((a, b) => measureGrowth(a) - measureGrowth(b))) {
    if (shared.findReadOnly(write))
      throw new DeskshopError(
        'forbidden',
        'You can only view this shared card. Ask its owner to let you edit.',
      );
    if (!(await shared.reserve(write.key, measureGrowth(write)))) throw createCardFullError();
  }
  const growth = writes.reduce((sum, write) => sum + measureGrowth(write), 0);
  if (!fitsQuota(transaction, growth)) throw quotaError(transaction.context);
  await writeRecords(transaction, writes, options);
  await shared.copy(writes);
}
