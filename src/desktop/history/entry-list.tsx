import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { HistoryEntry } from '../../protocol/history.ts';
import { formatDay, formatTime } from './labels.ts';

interface EntryListProps {
  entries: HistoryEntry[];
  selected: HistoryEntry;
  /** Marks the entries that hold what all of a widget's cards share. */
  marksShared: boolean;
  onSelect(entry: HistoryEntry): void;
}

/** The entries by day. They are radio buttons, so the arrow keys step through them. */
export function EntryList({ entries, selected, marksShared, onSelect }: EntryListProps): JSX.Element {
  const name = useId();
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => ref.current?.querySelector<HTMLElement>(':checked')?.focus(), []);
  const days = new Map<string, HistoryEntry[]>();
  for (const entry of entries) {
    const day = formatDay(entry.savedAt);
    days.set(day, [...(days.get(day) ?? []), entry]);
  }
  return (
    <div ref={ref} class="ds-history-entries" role="radiogroup" aria-label="Earlier versions">
      {[...days].map(([day, ofDay]) => (
        <fieldset key={day}>
          <legend>{day}</legend>
          {ofDay.map((entry, index) => (
            <label key={entry.id}>
              <input
                type="radio"
                name={name}
                checked={entry.id === selected.id}
                onChange={() => onSelect(entry)}
              />
              <b>{formatTime(entry.savedAt, sharesMinute(ofDay, index))}</b>{' '}
              {entry.kind === 'conflict' && (
                <mark data-new={entry.isNew || undefined}>{entry.isNew ? 'New conflict' : 'Conflict'}</mark>
              )}{' '}
              <small>
                {marksShared && entry.cardId === null && 'Shared files · '}
                <bdi>{entry.deviceName}</bdi>
              </small>
            </label>
          ))}
        </fieldset>
      ))}
    </div>
  );
}

/** Entries that were saved in the same minute need their seconds to be told apart. */
function sharesMinute(entries: HistoryEntry[], index: number): boolean {
  const getMinute = (at: number): string | undefined =>
    entries[at]?.savedAt.slice(0, 'YYYY-MM-DDThh:mm'.length);
  return [index - 1, index + 1].some((neighbour) => getMinute(neighbour) === getMinute(index));
}
