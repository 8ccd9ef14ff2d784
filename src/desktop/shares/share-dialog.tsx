import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Share } from '../../protocol/shares.ts';
import { getCardLabel } from '../../store/cards.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { MessageDialog } from '../account/form.tsx';
import type { AccountDialogProps } from '../account/types.ts';
import type { DesktopContext } from '../context.ts';
import { MemberView } from './member-view.tsx';
import { OwnerView } from './owner-view.tsx';
import { useShares } from './use-shares.ts';

interface ShareDialogProps {
  desktop: DesktopContext;
  cardId: string;
  onClose(): void;
}

/** Shows who has a card. Its owner invites and removes people here, and anyone else can leave. */
export function ShareDialog(props: ShareDialogProps): JSX.Element {
  const client = props.desktop.server?.client.value;
  if (client?.user.value && client.status.value.state !== 'expired')
    return <SignedIn {...props} client={client} />;
  return (
    <MessageDialog title="Shared card" onClose={props.onClose}>
      <p>Sign in under Settings to see who has this card, and to exchange changes with them.</p>
    </MessageDialog>
  );
}

function SignedIn({ desktop, client, cardId, onClose }: ShareDialogProps & AccountDialogProps): JSX.Element {
  const list = useShares(client);
  const [ending, setEnding] = useState<Share>();
  const share = list.value?.shares.find((each) => each.cardId === cardId);
  const card = desktop.board.cards.value.find(({ id }) => id === cardId);
  const label = card ? getCardLabel(card.widget.label, card) : (share?.label ?? 'this card');
  const slug = card?.widget.slug ?? share?.slug;
  const record = desktop.installer.installed.value.find(({ manifest }) => manifest.slug === slug);
  const isOwner = !share || share.role === 'owner';
  const endLabel = isOwner ? 'Stop sharing' : 'Leave';

  async function end({ id }: Share): Promise<void> {
    await list.change('DELETE', `/${id}`);
    desktop.toasts.show(`${label} is no longer shared. You keep your own copy.`);
    onClose();
  }

  return (
    <>
      <Dialog
        title={isOwner ? `Share ${label}` : `${share.owner.displayName}’s ${share.label}`}
        onClose={onClose}
        footer={
          <>
            {share && (
              <Button variant="danger" onClick={() => setEnding(share)}>
                {endLabel}
              </Button>
            )}
            <Button variant="primary" onClick={onClose}>
              Done
            </Button>
          </>
        }
      >
        {!list.value || list.error ? (
          <LoadStatus resource={list} />
        ) : isOwner ? (
          <OwnerView client={client} cardId={cardId} record={record} share={share} />
        ) : (
          <MemberView desktop={desktop} client={client} share={share} />
        )}
      </Dialog>
      {ending && (
        <FormDialog
          title={`${ending.role === 'owner' ? 'Stop sharing' : 'Leave'} ${label}?`}
          submitLabel={ending.role === 'owner' ? 'Stop sharing' : 'Leave'}
          isDestructive
          onSubmit={() => end(ending)}
          onClose={() => setEnding(undefined)}
        >
          <p>
            {ending.role === 'owner'
              ? 'Everyone keeps a copy of the card as it is now, and gets no later change.'
              : 'You keep a copy of the card as it is now. To join again, you need a new invitation.'}
          </p>
        </FormDialog>
      )}
    </>
  );
}
