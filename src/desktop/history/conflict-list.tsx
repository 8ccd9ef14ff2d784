import type { JSX } from 'preact';
import { Button } from '../../ui/controls.tsx';
import { Group } from '../account/group.tsx';
import type { AccountProps } from '../account/types.ts';
import { Row } from '../settings-window/row.tsx';
import { formatDayAndTime, getTargetLabel, toTarget } from './labels.ts';

/** The new conflicts, in Settings. Each card has one row, which opens its History at the newest. */
export function ConflictList({ desktop, client }: AccountProps): JSX.Element | null {
  const conflicts = client.conflicts.value;
  if (conflicts.length === 0) return null;
  const rows = conflicts.flatMap((entry) => {
    const ofCard = conflicts.filter(({ slug, cardId }) => slug === entry.slug && cardId === entry.cardId);
    return ofCard[0] === entry ? [{ entry, count: ofCard.length }] : [];
  });
  return (
    <Group title="Conflicts" rowCount={rows.length}>
      <p class="ds-account-hint">
        Two devices changed the same thing. One version is in use, and the other is kept.
      </p>
      {rows.map(({ entry, count }) => {
        const target = toTarget(entry);
        const label = getTargetLabel(desktop, target);
        const detail = `${formatDayAndTime(entry.savedAt)} · ${entry.deviceName}`;
        const review = (): void => {
          desktop.serverDialog.value = { kind: 'history', ...target };
        };
        return (
          <Row
            key={`${entry.slug} ${entry.cardId}`}
            title={label}
            detail={count > 1 ? `${detail} · ${count - 1} more` : detail}
            quiet
          >
            <Button small variant="soft" label={`Review ${label}`} onClick={review}>
              Review
            </Button>
          </Row>
        );
      })}
    </Group>
  );
}
