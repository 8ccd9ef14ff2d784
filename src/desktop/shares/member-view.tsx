import type { JSX } from 'preact';
import { isCancellation } from '../../common/errors.ts';
import type { Share } from '../../protocol/shares.ts';
import { installSharedBundle } from '../../sync/share-bundles.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { useAction } from '../../ui/use-action.tsx';
import type { AccountProps } from '../account/types.ts';
import { ROLE_LABELS } from './labels.ts';
import { PersonRow } from './person-row.tsx';
import { Warnings } from './warnings.tsx';

/** Shows who has a card that someone else shares with the user. */
export function MemberView({
  desktop: { installer },
  client,
  share,
}: AccountProps & { share: Share }): JSX.Element {
  const { owner, bundle, role } = share;
  const action = useAction();
  const own = installer.installed.value.find(({ manifest }) => manifest.slug === share.slug);
  const install = (): Promise<void> =>
    action.run(() =>
      installSharedBundle(client, installer, share).catch((error: unknown) => {
        if (!isCancellation(error)) throw error;
      }),
    );
  return (
    <div class="ds-stack">
      <p>
        {role === 'edit'
          ? 'Everyone who has this card sees what you change in it.'
          : 'You can only view this card. What you change in it is undone, and nobody else sees it.'}
      </p>
      {own && <Warnings record={own} isOwner={false} />}
      <ul class="ds-share-people" aria-label="People">
        {[{ person: owner, role: 'owner' as const }, ...share.members].map((member) => (
          <PersonRow
            key={member.person.id}
            person={member.person}
            detail={member.person.id === client.user.value?.id ? 'You' : undefined}
          >
            <span class="ds-account-role">{ROLE_LABELS[member.role]}</span>
          </PersonRow>
        ))}
      </ul>
      {bundle && bundle.hash !== own?.hash && (
        <Note
          action={
            <Button small disabled={action.isBusy} onClick={install}>
              Get theirs
            </Button>
          }
        >
          <bdi>{owner.displayName}</bdi> has version {bundle.version} of this widget.{' '}
          {own ? `You have other files, of version ${own.manifest.version}.` : 'You have not installed it.'}
        </Note>
      )}
      {action.problem}
    </div>
  );
}
