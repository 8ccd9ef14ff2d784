import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isCancellation } from '../../common/errors.ts';
import type { Share } from '../../protocol/shares.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { installSharedBundle } from '../../sync/share-bundles.ts';
import { getShareStore, syncIfPossible } from '../../sync/shares.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { MessageDialog, type Option, Options } from '../account/form.tsx';
import type { AccountDialogProps } from '../account/types.ts';
import { formatPerson } from './labels.ts';
import { useShares } from './use-shares.ts';
import { Warnings } from './warnings.tsx';

/** Accepts or declines a card that someone wants to share with the user. */
export function InvitationDialog(props: AccountDialogProps & { shareId: string }): JSX.Element {
  const list = useShares(props.client);
  const share = list.value?.shares.find(({ id }) => id === props.shareId);
  if (share) return <Invitation {...props} share={share} />;
  return (
    <MessageDialog title="Shared card" onClose={props.onClose}>
      {list.value ? <p>This invitation is no longer open.</p> : <LoadStatus resource={list} />}
    </MessageDialog>
  );
}

function Invitation({ desktop, client, share, onClose }: AccountDialogProps & { share: Share }): JSX.Element {
  const { installer, registry } = desktop;
  const { change } = getShareStore(client);
  const { id, owner, label, bundle } = share;
  const action = useAction();
  const [choice, setChoice] = useState('own');
  const own = installer.installed.value.find(
    ({ manifest }) => manifest.slug === share.slug && manifest.id === share.widgetId,
  );
  const hasOtherCode = own && bundle && own.hash !== bundle.hash;

  async function accept(): Promise<void> {
    try {
      if (!own || (hasOtherCode && choice === 'theirs')) await installSharedBundle(client, installer, share);
    } catch (error) {
      if (isCancellation(error)) return;
      throw error;
    }
    await syncIfPossible(client);
    const pageId = registry.layout.pages.currentId.peek();
    const { cardId } = await change<{ cardId: string }>('POST', `/${id}/accept`, { pageId });
    await syncIfPossible(client);
    onClose();
    desktop.settingsSection.value = undefined;
    desktop.revealCard(cardId);
  }

  async function decline(): Promise<void> {
    await client.request('DELETE', `/shares/${id}`);
    onClose();
  }

  return (
    <Dialog
      title={`Add ${owner.displayName}’s ${label}?`}
      onClose={onClose}
      footer={
        <>
          {share.cardId === null && (
            <Button disabled={action.isBusy} onClick={() => action.run(decline)}>
              Decline
            </Button>
          )}
          <Button variant="primary" disabled={action.isBusy} onClick={() => action.run(accept)}>
            Accept
          </Button>
        </>
      }
    >
      <div class="ds-stack">
        <p>
          <b>
            <bdi>{formatPerson(owner)}</bdi>
          </b>{' '}
          {share.role === 'edit'
            ? 'invites you to edit this card. Everyone who has it sees what you change in it.'
            : 'invites you to view this card. You see every change, and cannot make any.'}
        </p>
        <p class="ds-account-intro">
          It becomes another card on your desktop. Your other cards, secret settings and credentials are not
          shared. What the others write reaches the widget here, with the permissions that you give it, so
          accept only from someone you trust.
          {!own && ' You will be asked before the widget is installed.'}
        </p>
        {own && choice === 'own' && <Warnings record={own} isOwner={false} />}
        {hasOtherCode && (
          <Options
            legend="You have other code under this widget’s name"
            name="code"
            options={listCodeOptions(own, owner.displayName, bundle.version)}
            onChange={setChoice}
          />
        )}
        {action.problem}
      </div>
    </Dialog>
  );
}

function listCodeOptions({ manifest }: InstalledRecord, ownerName: string, version: string): Option[] {
  return [
    {
      value: 'own',
      label: `Keep my ${manifest.name} ${manifest.version}`,
      detail: 'It gets the shared data. If it is another widget, or much older, it may misread that data.',
    },
    {
      value: 'theirs',
      label: `Replace it with ${ownerName}’s version ${version}`,
      detail: 'This also affects your own cards of it. You will be asked before anything changes.',
    },
  ];
}
