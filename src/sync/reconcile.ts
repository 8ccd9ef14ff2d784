import type { LosingValue } from '../protocol/sync.ts';
import { isDataKey } from './local-records.ts';
import { mergeRecord } from './merge/record.ts';
import { addLoser, ROW_VERSION, type SyncedRow } from './rows.ts';

/** A record as the server has it now. One that it has never had, or has forgotten, has revision 0. */
export interface RemoteRecord {
  text: string | undefined;
  revision: number;
  editedRevision: number;
  recovers?: number;
}

export interface ReconcileInput {
  key: string;
  local: string | undefined;
  /** True if the user had no part in the local change. */
  isAutomatic: boolean;
  synced: SyncedRow | undefined;
  remote: RemoteRecord;
  /** Set after the server has lost commits: the last revision that both sides know. */
  commonRevision?: number;
  /** True while this browser's desktop first joins the account. */
  isJoining?: boolean;
}

export interface Reconciled {
  text: string | undefined;
  synced: SyncedRow;
  /** True if a user had a part in the remote change. */
  isRemoteEdit: boolean;
}

/** Decides what a record becomes when the server's version of it arrives. No clock has a say. */
export function reconcile(input: ReconcileInput): Reconciled {
  const { key, local, synced, remote, commonRevision = Infinity } = input;
  const next: SyncedRow = {
    v: ROW_VERSION,
    revision: remote.revision,
    text: remote.text,
    losers: synced?.losers,
  };
  const lost = synced?.lost ?? (synced && synced.revision > commonRevision ? synced : undefined);
  const isRemoteEdit = !!lost || remote.editedRevision > (synced?.revision ?? 0);
  const finish = (text: string | undefined): Reconciled => ({ text, synced: next, isRemoteEdit });
  function keepInHistory(text: string | undefined, loser: Omit<LosingValue, 'text'>): void {
    if (text !== undefined && isDataKey(key)) next.losers = addLoser(next.losers, { text, ...loser });
  }

  let base = synced?.text;
  // At a first sign-in the account wins, unless all that it has is what a widget saved by itself.
  let isLocalEdit = input.isJoining ? !isRemoteEdit : !input.isAutomatic;
  if (lost) {
    const isFromBackup = remote.revision <= (input.commonRevision ?? 0);
    if (isFromBackup || (remote.recovers ?? Infinity) < lost.revision) {
      // The server is behind this device. The push carries the lost revision even if the text is the same, so that
      // a device with an older text does not replace it.
      next.lost = { revision: lost.revision, text: lost.text };
      return finish(local);
    }
    // A text that another device has recovered is based on ours. Any other has no known base.
    base = remote.recovers ? lost.text : undefined;
    isLocalEdit &&= local !== lost.text;
  }

  // A widget's own timer must not bring back what the user has deleted.
  if (remote.text === undefined && input.isAutomatic && base !== undefined) {
    if (local !== base) keepInHistory(local, { isRemote: false, notify: false });
    return finish(undefined);
  }
  if (local === undefined && base !== undefined && !isRemoteEdit) return finish(undefined);

  const winner = isLocalEdit ? 'local' : 'remote';
  const { text, hasConflict } = mergeRecord(key, { base, local, remote: remote.text }, winner);
  const notify = isRemoteEdit && !input.isAutomatic;
  if (hasConflict) keepInHistory(isLocalEdit ? remote.text : local, { isRemote: isLocalEdit, notify });
  return finish(text);
}
