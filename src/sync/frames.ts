import { spacePrefix } from '../protocol/data-keys.ts';
import type { SpaceWatcher, WatchedSpace } from '../services/types.ts';
import { OUTBOX_PREFIX, OUTBOX_ROW } from '../store/outbox.ts';
import type { Replica } from './local-records.ts';
import { mergeValues } from './merge/value.ts';
import { restartWhenStale } from './restarts.ts';
import { addLoser, ROW_VERSION, readRow, SYNCED_PREFIX, type SyncedRow } from './rows.ts';

/** A write this soon after input is the user's. One this soon after a start, or a write to the same key, is a timer's. */
const RECENT_MS = 10_000;

/** What a frame last read or wrote of a key that another device has changed since. */
interface Unread {
  base: string | undefined;
  isEdit: boolean;
}

/** Protects a running frame and other devices from overwriting each other. */
export function watchSpace(
  replica: Replica,
  { caller, name, space, isListening }: WatchedSpace,
): SpaceWatcher {
  const { activity } = caller;
  const prefix = spacePrefix(caller.slug, name);
  const unread = new Map<string, Unread>();
  const writtenAt = new Map<string, number>();
  let lastWriteAt = 0;

  /** Tells the user's edits from a widget's defaults, timers and caches. */
  function isUserEdit(key: string): boolean {
    const now = performance.now();
    const { inputAt, startedAt } = activity;
    const previousAt = writtenAt.get(key) ?? startedAt;
    const followsInput = inputAt > lastWriteAt || (inputAt > previousAt && now - inputAt < RECENT_MS);
    // A command from the palette, or a wire from the card that was clicked, is an edit too.
    const isUserPresent = navigator.userActivation?.isActive || activity.hasFocus();
    writtenAt.set(key, now);
    lastWriteAt = now;
    return followsInput || (isUserPresent && now - previousAt > RECENT_MS && !activity.isStopping);
  }

  const onStale = restartWhenStale(caller, () => (isListening() ? [] : [...unread.values()]));

  return {
    onRemoteChange(key, { previousText, isEdit }) {
      const earlier = unread.get(key);
      const base = earlier ? earlier.base : previousText;
      if (base === space.values.get(key)) unread.delete(key);
      else unread.set(key, { base, isEdit: isEdit || !!earlier?.isEdit });
      onStale(isEdit);
    },
    onRead(key, text) {
      const earlier = unread.get(key);
      if (earlier && text !== space.values.get(key)) earlier.base = text;
      else unread.delete(key);
    },
    merge(key, text) {
      const isEdit = isUserEdit(key);
      replica.markers.mark(prefix, isEdit);
      const earlier = unread.get(key);
      // A frame that is told of changes and writes the old value again means it.
      if (!earlier || (isListening() && text === earlier.base)) {
        unread.delete(key);
        return text;
      }
      const remote = space.values.get(key);
      const winner = isEdit || !earlier.isEdit ? 'local' : 'remote';
      const merged = mergeValues(key, { base: earlier.base, local: text, remote }, winner);
      const loser = winner === 'local' ? remote : text;
      if (merged.hasConflict && earlier.isEdit && loser !== undefined)
        keepLoser(replica, prefix + key, loser, isEdit).catch(reportError);
      if (merged.text === text) unread.delete(key);
      else earlier.base = text;
      return merged.text;
    },
  };
}

function keepLoser({ store }: Replica, path: string, text: string, isRemote: boolean): Promise<void> {
  return store.database.update([SYNCED_PREFIX + path], ([stored]) => {
    const synced = readRow<SyncedRow>(stored) ?? { v: ROW_VERSION, revision: 0 };
    const losers = addLoser(synced.losers, { text, isRemote, notify: isRemote });
    return [
      [SYNCED_PREFIX + path, { ...synced, losers }],
      [OUTBOX_PREFIX + path, OUTBOX_ROW],
    ];
  });
}
