import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { findSharingProblem } from '../../formats/sharing.ts';
import type { MemberRole, Share } from '../../protocol/shares.ts';
import type { Person } from '../../protocol/social.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { getShareStore, syncIfPossible } from '../../sync/shares.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Note } from '../../ui/controls.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { PeopleSearch } from './people-search.tsx';
import { PersonRow } from './person-row.tsx';
import { RoleSelect } from './role-select.tsx';
import { listPrivateAccess, Warnings } from './warnings.tsx';

interface OwnerViewProps {
  client: ServerClient;
  cardId: string;
  /** The card's widget, if it is installed. */
  record: InstalledRecord | undefined;
  /** Absent until the first invitation. */
  share: Share | undefined;
}

/** Invites people to one of the user's cards, and changes or ends what they may do. */
export function OwnerView({ client, cardId, record, share }: OwnerViewProps): JSX.Element {
  const { change } = getShareStore(client);
  const action = useAction();
  const root = useRef<HTMLDivElement>(null);
  const members = share?.members ?? [];

  /** The row that had the focus is gone afterwards. */
  const changeRows = (work: () => Promise<unknown>): Promise<void> =>
    action.run(async () => {
      await work();
      (root.current?.querySelector('input') ?? root.current?.closest('dialog'))?.focus();
    });

  const invite = ({ id }: Person, role: MemberRole): Promise<void> =>
    changeRows(async () => {
      // The server needs the card and its bundle.
      await syncIfPossible(client);
      await change('POST', '', { cardId, userId: id, role });
    });

  const problem = record && findSharingProblem(record.manifest);
  if (problem) return <Note>{problem}</Note>;
  return (
    <div ref={root} class="ds-stack">
      {record && <Warnings record={record} isOwner />}
      <PeopleSearch
        client={client}
        defaultRole={record && listPrivateAccess(record).length > 0 ? 'read' : 'edit'}
        excludedIds={[client.user.value?.id ?? '', ...members.map(({ person }) => person.id)]}
        isBusy={action.isBusy}
        onInvite={invite}
      />
      {action.problem}
      {share && (
        <section class="ds-share-section">
          <h3>Shared with</h3>
          <ul class="ds-share-people" aria-label="Shared with">
            {members.map(({ person, role, isPending }) => {
              const path = `/${share.id}/members/${person.id}`;
              return (
                <PersonRow key={person.id} person={person} detail={isPending ? 'Invited' : 'Accepted'}>
                  <RoleSelect
                    label={`Role of ${person.displayName}`}
                    role={role}
                    onChange={(next) => action.run(() => change('PATCH', path, { role: next }))}
                  />
                  <IconButton
                    icon="close"
                    small
                    quiet
                    label={`Remove ${person.displayName}`}
                    onClick={() => changeRows(() => change('DELETE', path))}
                  />
                </PersonRow>
              );
            })}
          </ul>
        </section>
      )}
      <div class="ds-share-terms">
        <p>
          <b>They get</b> the widget, its settings and all that this card has saved, even a key or password
          that the widget keeps there. Someone you remove keeps a copy, and gets no later change.
        </p>
        <p>
          <b>They do not get</b> secret settings, credentials, wires, saved files and documents, your other
          cards, or earlier versions.
        </p>
        <p>
          <b>Let only people you trust edit.</b> What they write reaches the widget on your desktop, where it
          has your permissions and wires.
        </p>
      </div>
    </div>
  );
}
