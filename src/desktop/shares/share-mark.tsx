import type { JSX } from 'preact';
import { listSharedCards } from '../../store/share-markers.ts';
import { getShareStore } from '../../sync/shares.ts';
import { Icon } from '../../ui/icon.tsx';
import type { DesktopContext } from '../context.ts';
import { describeShare, PEOPLE_PATH } from './labels.ts';
import './share-mark.css';

const EYE_PATH =
  'M2.5 12C5 7.5 8 5.5 12 5.5s7 2 9.5 6.5c-2.5 4.5-5.5 6.5-9.5 6.5s-7-2-9.5-6.5ZM12 9a3 3 0 1 0 .01 0';

/** Says above a card that it is shared. It needs the server only for the names. */
export function ShareMark({ desktop, cardId }: { desktop: DesktopContext; cardId: string }): JSX.Element {
  const client = desktop.server?.client.value;
  const role = listSharedCards(desktop.registry.prefs).get(cardId)?.role;
  const share =
    client && getShareStore(client).state.value.value?.shares.find((each) => each.cardId === cardId);
  const text = role === 'read' ? 'View only' : (role === 'edit' && share?.owner.displayName) || 'Shared';
  const description = share ? describeShare(share) : 'Shared with other people';
  return (
    <button
      type="button"
      class="ds-share-mark"
      aria-label={description.includes(text) ? description : `${text}. ${description}`}
      title={description}
      onClick={() => {
        desktop.serverDialog.value = { kind: 'share', cardId };
      }}
    >
      <span>
        <Icon path={role === 'read' ? EYE_PATH : PEOPLE_PATH} size={13} />
        <bdi>{text}</bdi>
      </span>
    </button>
  );
}
