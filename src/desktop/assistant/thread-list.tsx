import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Thread } from '../../protocol/threads.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { formatAge } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Field } from '../account/form.tsx';

const PENCIL_PATH = 'm4 20 1-4.5L16 4.5a2.5 2.5 0 0 1 3.5 3.5L8.5 19ZM14 6.5l3.5 3.5';
const PAGE_SIZE = 50;

interface ThreadListProps {
  client: ServerClient;
  currentId?: string;
  onOpen(id: string): void;
}

export function ThreadList({ client, currentId, onOpen }: ThreadListProps): JSX.Element {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const list = useResource(() => client.request<Thread[]>('GET', `/threads?limit=${limit}`), [limit]);
  const [renamed, setRenamed] = useState<Thread>();
  const [deleted, setDeleted] = useState<Thread>();
  useEffect(
    () => getExtensionStore(client).onEvent((event) => 'threadId' in event && void list.reload()),
    [limit],
  );

  function close(): void {
    setRenamed(undefined);
    setDeleted(undefined);
  }

  return (
    <div class="ds-assistant-threads">
      <LoadStatus resource={list} />
      {list.value?.length === 0 && <p class="ds-assistant-empty">You have no threads yet.</p>}
      <ul>
        {list.value?.map((thread) => (
          <li key={thread.id}>
            <button type="button" aria-current={thread.id === currentId} onClick={() => onOpen(thread.id)}>
              <bdi>{thread.title}</bdi>
              <small>
                {thread.job_id && 'Job · '}
                {thread.is_replying ? 'Replying…' : formatAge(Date.parse(thread.updated_at))}
              </small>
            </button>
            <IconButton
              quiet
              small
              icon={<Icon path={PENCIL_PATH} size={15} />}
              label={`Rename ${thread.title}`}
              onClick={() => setRenamed(thread)}
            />
            <IconButton
              quiet
              small
              icon="trash"
              label={`Delete ${thread.title}`}
              onClick={() => setDeleted(thread)}
            />
          </li>
        ))}
      </ul>
      {list.value?.length === limit && (
        <Button variant="quiet" onClick={() => setLimit(limit + PAGE_SIZE)}>
          Show more
        </Button>
      )}
      {renamed && (
        <FormDialog
          title="Rename the thread"
          submitLabel="Rename"
          onSubmit={(read) =>
            client.request('PATCH', `/threads/${renamed.id}`, { title: read('title') }).then(close)
          }
          onClose={close}
        >
          <Field label="Title" name="title" defaultValue={renamed.title} maxLength={200} autofocus />
        </FormDialog>
      )}
      {deleted && (
        <FormDialog
          title="Delete the thread?"
          submitLabel="Delete"
          isDestructive
          onSubmit={() => client.request('DELETE', `/threads/${deleted.id}`).then(close)}
          onClose={close}
        >
          <p>
            The turns of <bdi>{deleted.title}</bdi> are deleted. What the assistant made in it is kept.
          </p>
        </FormDialog>
      )}
    </div>
  );
}
