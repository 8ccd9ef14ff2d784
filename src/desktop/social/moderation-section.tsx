import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Item, SocialStatus } from '../../protocol/social.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button, Switch } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { formatAge } from '../../ui/format.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Avatar } from '../account/avatar.tsx';
import { Options } from '../account/form.tsx';
import { Group } from '../account/group.tsx';
import type { DesktopContext } from '../context.ts';
import { Row } from '../settings-window/row.tsx';
import { readPages } from './read-pages.ts';
import './social.css';

const ITEMS_PER_STEP = 25;

/** Settings → Moderation, for administrators. */
export function ModerationSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  if (!client) return null;
  return (
    <>
      <SocialSwitch client={client} />
      <PublicItems client={client} />
    </>
  );
}

function SocialSwitch({ client }: { client: ServerClient }): JSX.Element {
  const status = useResource(() => client.request<SocialStatus>('GET', '/social/status'));
  const action = useAction();
  const setEnabled = (isEnabled: boolean): Promise<void> =>
    action.run(() => client.request('PUT', '/social/status', { isEnabled }).then(status.reload));
  if (!status.value) return <LoadStatus resource={status} />;
  return (
    <div>
      <Row
        title="Social features"
        detail="People on this server can find each other, post, chat and share cards. Turning this off deletes nothing."
      >
        <Switch label="Social features" on={status.value.isEnabled} onChange={setEnabled} />
      </Row>
      {action.problem}
    </div>
  );
}

function PublicItems({ client }: { client: ServerClient }): JSX.Element {
  const [count, setCount] = useState(ITEMS_PER_STEP);
  const list = useResource(() => readPages<Item>(client, '/social/moderation/items', count), [count]);
  const [chosen, setChosen] = useState<Item>();
  const items = list.value?.items ?? [];
  async function remove({ id, author }: Item, read: ReadField): Promise<void> {
    const path = read('scope') === 'person' ? `people/${author.id}` : `items/${id}`;
    await client.request('DELETE', `/social/moderation/${path}`).finally(list.reload);
    setChosen(undefined);
  }
  return (
    <Group
      title="Public posts, comments and rooms"
      rowCount={items.length}
      action={<IconButton icon="refresh" label="Refresh" onClick={list.reload} />}
    >
      <p class="ds-account-hint">Direct messages and posts for friends are not shown to administrators.</p>
      <LoadStatus resource={list} />
      {list.value && items.length === 0 && (
        <p class="ds-settings-row">Nobody has written anything public yet.</p>
      )}
      {items.map((item) => (
        <div key={item.id} class="ds-settings-row ds-social-item">
          <Avatar name={item.author.displayName} emoji={item.author.emoji} />
          <div>
            <bdi>{item.author.displayName}</bdi>
            <p>
              <bdi>@{item.author.name}</bdi> · {describePlace(item)} · {formatAge(item.createdAt)}
            </p>
            <div class="ds-social-text" dir="auto">
              {item.text}
            </div>
          </div>
          <IconButton
            icon="trash"
            class="ds-button-danger"
            label={`Remove this ${item.kind} by ${item.author.name}`}
            onClick={() => setChosen(item)}
          />
        </div>
      ))}
      {list.value?.hasMore && (
        <Button small onClick={() => setCount(count + ITEMS_PER_STEP)}>
          Show more
        </Button>
      )}
      {chosen && (
        <FormDialog
          title={`Remove this ${chosen.kind}?`}
          submitLabel="Remove"
          isDestructive
          onSubmit={(read) => remove(chosen, read)}
          onClose={() => setChosen(undefined)}
        >
          <Options
            legend="What to remove"
            name="scope"
            options={[
              { value: 'item', label: `Only this ${chosen.kind}`, detail: 'It is deleted for everyone.' },
              {
                value: 'person',
                label: `Everything by ${chosen.author.name}`,
                detail:
                  'Their profile, posts, comments, reactions and messages in rooms. Their account and direct messages stay.',
              },
            ]}
          />
          <p>This cannot be undone.</p>
        </FormDialog>
      )}
    </Group>
  );
}

function describePlace(item: Item): string {
  if (item.kind === 'message') return `In the room ${item.room}`;
  if (item.kind === 'comment') return `Comment on ${item.topic ?? 'a post'}`;
  return item.widget ? `Recommends ${item.widget.label}` : 'Post';
}
