import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MemberRole } from '../../protocol/shares.ts';
import type { Person } from '../../protocol/social.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { usePeopleSearch } from '../social/use-people-search.ts';
import { PersonRow } from './person-row.tsx';
import { RoleSelect } from './role-select.tsx';

const SHOWN_PEOPLE = 4;
/** This leaves enough once those who have the card are left out. */
const LOADED_PEOPLE = 30;

interface PeopleSearchProps {
  client: ServerClient;
  defaultRole: MemberRole;
  /** Those who have the card, or an invitation. */
  excludedIds: string[];
  isBusy: boolean;
  onInvite(person: Person, role: MemberRole): unknown;
}

/** Finds people on the server to invite. */
export function PeopleSearch(props: PeopleSearchProps): JSX.Element {
  const { client, defaultRole, excludedIds, isBusy, onInvite } = props;
  const [query, setQuery] = useState('');
  const [role, setRole] = useState(defaultRole);
  const found = usePeopleSearch(client, query, LOADED_PEOPLE);
  if (found.error?.code === 'not_available')
    return <Note>Nobody can be invited now. {found.error.message}</Note>;
  const people = found.value?.items.filter(({ id }) => !excludedIds.includes(id));
  return (
    <div class="ds-share-section">
      <div class="ds-share-search">
        <input
          type="search"
          class="ds-field"
          aria-label="Find people"
          placeholder="Find people by name"
          maxLength={100}
          autofocus
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        <RoleSelect label="Role of the people you invite" role={role} onChange={setRole} />
      </div>
      <LoadStatus resource={found} />
      <ul class="ds-share-people" aria-label="People to invite">
        {people?.slice(0, SHOWN_PEOPLE).map((person) => (
          <PersonRow key={person.id} person={person}>
            <Button
              variant="soft"
              small
              label={`Invite ${person.displayName}`}
              disabled={isBusy}
              onClick={() => onInvite(person, role)}
            >
              Invite
            </Button>
          </PersonRow>
        ))}
      </ul>
      <p class="ds-account-hint" role="status">
        {people?.length === 0 &&
          (query.trim()
            ? 'Nobody else has that name.'
            : 'There is nobody else to invite. An administrator adds people under Settings → People.')}
        {people && people.length > SHOWN_PEOPLE && 'Type a name to find others.'}
      </p>
    </div>
  );
}
