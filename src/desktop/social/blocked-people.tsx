import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Profile } from '../../protocol/social.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button } from '../../ui/controls.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { type Resource, useResource } from '../../ui/use-resource.ts';
import { Avatar } from '../account/avatar.tsx';
import { MessageDialog } from '../account/form.tsx';
import { Group } from '../account/group.tsx';
import { Row } from '../settings-window/row.tsx';
import { readPages } from './read-pages.ts';
import { usePeopleSearch } from './use-people-search.ts';

const SEARCH_RESULTS = 6;

export function BlockedPeople({ client }: { client: ServerClient }): JSX.Element {
  const list = useResource(() => readPages<Profile>(client, '/social/people?relation=blocked', Infinity));
  const [isAdding, setAdding] = useState(false);
  const action = useAction();
  const people = list.value?.items ?? [];
  const unblock = ({ id }: Profile): Promise<void> =>
    action.run(() => client.request('DELETE', `/social/blocks/${id}`).then(list.reload));
  return (
    <Group
      title="Blocked people"
      rowCount={people.length}
      action={
        <Button variant="soft" icon="plus" onClick={() => setAdding(true)}>
          Block someone
        </Button>
      }
    >
      <LoadStatus resource={list} />
      {action.problem}
      {list.value && people.length === 0 && <p class="ds-account-hint">You have blocked nobody.</p>}
      {people.map((person) => (
        <Row key={person.id} title={person.name} icon={<Avatar name={person.name} />}>
          <Button label={`Unblock ${person.name}`} onClick={() => unblock(person)}>
            Unblock
          </Button>
        </Row>
      ))}
      {isAdding && <BlockDialog client={client} blocked={list} onClose={() => setAdding(false)} />}
    </Group>
  );
}

function BlockDialog(props: {
  client: ServerClient;
  blocked: Resource<unknown>;
  onClose(): void;
}): JSX.Element {
  const { client, blocked, onClose } = props;
  const [query, setQuery] = useState('');
  const found = usePeopleSearch(client, query, SEARCH_RESULTS);
  const action = useAction();
  async function block({ id }: Profile): Promise<void> {
    await client.request('PUT', `/social/blocks/${id}`);
    await blocked.reload();
    onClose();
  }
  return (
    <MessageDialog title="Block someone" onClose={onClose}>
      <p>
        You will no longer see or reach each other. Your follows end, and so does any card that one of you
        shares with the other. They get no notification.
      </p>
      <Labelled label="Name">
        {(control) => (
          <input
            {...control}
            type="search"
            maxLength={100}
            autofocus
            onInput={(event) => setQuery(event.currentTarget.value)}
          />
        )}
      </Labelled>
      <LoadStatus resource={found} />
      {action.problem}
      <div>
        {found.value?.items.length === 0 && <p class="ds-account-hint">Nobody was found.</p>}
        {found.value?.items.map((person) => (
          <Row
            key={person.id}
            title={person.displayName}
            detail={`@${person.name}`}
            icon={<Avatar name={person.displayName} emoji={person.emoji} />}
            quiet
          >
            <Button
              variant="danger"
              label={`Block ${person.name}`}
              onClick={() => action.run(() => block(person))}
            >
              Block
            </Button>
          </Row>
        ))}
        {found.value?.hasMore && <p class="ds-account-hint">Type a name to find the others.</p>}
      </div>
    </MessageDialog>
  );
}
