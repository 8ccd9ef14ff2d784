import type { JSX } from 'preact';
import { Button } from '../../ui/controls.tsx';
import { Group } from '../account/group.tsx';
import type { AccountProps } from '../account/types.ts';
import { Row } from '../settings-window/row.tsx';
import { describeShare } from './labels.ts';
import { useShares } from './use-shares.ts';

/** Lists the account's shared cards in Settings, including those that are not on the desktop. */
export function SharedCards({ desktop, client }: AccountProps): JSX.Element | null {
  const shares = useShares(client).value?.shares ?? [];
  if (shares.length === 0) return null;
  return (
    <Group title="Shared cards" rowCount={shares.length}>
      {shares.map((share) => {
        const { id, cardId, label } = share;
        const isRemoved = cardId !== null && !desktop.board.cards.value.some((card) => card.id === cardId);
        const verb = cardId === null ? 'View' : 'Manage';
        const open = (): void => {
          desktop.serverDialog.value =
            cardId === null ? { kind: 'shareInvitation', shareId: id } : { kind: 'share', cardId };
        };
        return (
          <Row
            key={id}
            title={isRemoved ? `${label} (not on the desktop)` : label}
            detail={describeShare(share)}
            quiet
          >
            <Button label={`${verb} ${label}`} onClick={open}>
              {verb}
            </Button>
          </Row>
        );
      })}
    </Group>
  );
}
