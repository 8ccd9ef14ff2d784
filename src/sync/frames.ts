import { spacePrefix } from '../protocol/data-keys.ts';
import type { SpaceWatcher, WatchedSpace } from '../services/types.ts';
import { OUTBOX_PREFIX, OUTBOX_ROW } from '../store/outbox.ts';
import type { SyncContext } from './context.ts';
import { mergeValues } from './merge/value.ts';
import { restartWhenStale } from './restarts.ts';
import { addLoser, ROW_VERSION, readRow, SYNCED_PREFIX, type SyncedRow } from './rows.ts';

/** Within this time, a write follows from the input, the start or the write to the same key that came before it. */
const RECENT_MS = 10_000;

/** What a frame last read or wrote of a key that another device has changed since. */
interface Unread {
  base: string | undefined;
  isEdit: boolean;
}

/** Protects a running frame and other devices from overwriting each other. */
export function createSpaceWatcher(
  context: SyncContext,
  { caller, name, space, isListening }: WatchedSpace,
): SpaceWatcher {
  const { activity } = caller;
  const prefix = spacePrefix(caller.slug, name);
  const unread = new Map<string, Unread>();
  const writtenAt = new Map<string, number>();
  let lastWriteAt = 0;
  let hasReread = false;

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

  // A frame that reads changed values again, as on a `storage` event, has no reason to read a deleted one.
  const listUnread = (): Unread[] =>
    [...unread].flatMap(([key, change]) =>
      isListening() || (hasReread && !space.values.has(key)) ? [] : change,
    );
  const onStale = restartWhenStale(caller, listUnread);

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
      hasReread ||= !!earlier;
      if (earlier && text !== space.values.get(key)) earlier.base = text;
      else unread.delete(key);
    },
    merge(key, text) {
      const isEdit = isUserEdit(key);
      context.markers.mark(prefix, isEdit);
      const earlier = unread.get(key);
      // A frame that listens knows of the change, so if it writes the old value again, it does so on purpose.
      if (!earlier || (isListening() && text === earlier.base)) {
        unread.delete(key);
        return text;
      }
      const remote = space.values.get(key);
      const winner = isEdit || !earlier.isEdit ? 'local' : 'remote';
      const merged = mergeValues(key, { base: earlier.base, local: text, remote }, winner);
      const loser = winner === 'local' ? remote : text;
      if (merged.hasConflict && earlier.isEdit && loser !== undefined)
        keepLoser(context, prefix + key, loser, isEdit).catch(reportError);
      if (merged.text === text) unread.delete(key);
      else earlier.base = text;
      return merged.text;
    },
  };
}

function keepLoser({ store }: SyncContext, path: string, text: string, isRemote: boolean): Promise<void> {
  return store.database.update([SYNCED_PREFIX + path], ([stored]) => {
    const synced = readRow<SyncedRow>(stored) ?? { v: ROW_VERSION, revision: 0 };
    const losers = addLoser(synced.losers, { text, isRemote, notify: isRemote });
    return [
      [SYNCED_PREFIX + path, { ...synced, losers }],
      [OUTBOX_PREFIX + path, OUTBOX_ROW],
    ];
  });
}
