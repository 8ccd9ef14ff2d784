import type { ShareRequest } from '../../services/social/share-requests.ts';
import { getShareStore } from '../../sync/shares.ts';
import type { AccountProps } from '../account/types.ts';

/** Opens the invitation to a shared card, or goes to the card. The widget that asks is not told which. */
export async function showShare({ desktop, client }: AccountProps, request: ShareRequest): Promise<void> {
  const store = getShareStore(client);
  await store.reload();
  const { value, error } = store.state.peek();
  if (!value) throw error;
  const matches = value.shares.filter(
    ({ owner, label }) => owner.id === request.userId && label === request.label,
  );
  const share = matches.find(({ cardId }) => cardId === null) ?? matches.at(-1);
  if (!share) {
    desktop.toasts.show('This card is no longer shared with you.');
    return;
  }
  const { id, cardId } = share;
  if (cardId === null) desktop.serverDialog.value = { kind: 'shareInvitation', shareId: id };
  else if (desktop.board.cards.peek().some((card) => card.id === cardId)) desktop.revealCard(cardId);
  else desktop.serverDialog.value = { kind: 'share', cardId };
}
