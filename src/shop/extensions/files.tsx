import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FileContent, FileList } from '../../protocol/extensions.ts';
import { Button } from '../../ui/controls.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useShowMore } from '../../ui/show-more.tsx';
import { ConfirmDialog } from '../confirm-dialog.tsx';
import { runAction } from '../shop.ts';
import { FileEditor, type OpenFile } from './file-editor.tsx';
import type { DetailProps } from './types.ts';
import { useLiveResource } from './use-live-resource.ts';

const PAGE_SIZE = 20;

/** Lists the files in an extension's folder, and edits those that are text. */
export function Files({ shop, client, extension: { id } }: DetailProps): JSX.Element {
  const list = useLiveResource<FileList>(
    client,
    `/extensions/${id}/files?recursive=true`,
    (event) => event.type === 'extension-changed' && event.id === id,
  );
  const names = list.value?.files.map(({ name }) => name) ?? [];
  const [shown, more] = useShowMore(names, PAGE_SIZE);
  const [opened, setOpened] = useState<OpenFile>();
  const [deleting, setDeleting] = useState<string>();
  const getRoute = (path: string): string => `/extensions/${id}/file?path=${encodeURIComponent(path)}`;

  const open = (path: string): Promise<void> =>
    runAction(shop, `${path} cannot be opened`, async () => {
      const { content, encoding } = await client.request<FileContent>('GET', getRoute(path));
      if (encoding) throw new Error('It is not text.');
      setOpened({ path, content });
    });
  const remove = (path: string): Promise<void> =>
    runAction(shop, `${path} was not deleted`, () =>
      client.request('DELETE', getRoute(path)).then(list.reload),
    );

  return (
    <section class="ds-shop-panel ds-extension-files" aria-label="Files">
      <header>
        <h3>Files</h3>
        <Button small icon="plus" onClick={() => setOpened({ content: '' })}>
          New file
        </Button>
      </header>
      <LoadStatus resource={list} />
      {list.value && names.length === 0 && <p>It has no files.</p>}
      {shown.map((path) => (
        <div key={path}>
          <code>{path}</code>
          <Button small label={`Open ${path}`} onClick={() => open(path)}>
            Open
          </Button>
          <Button small variant="quiet" label={`Delete ${path}`} onClick={() => setDeleting(path)}>
            Delete
          </Button>
        </div>
      ))}
      {more}
      {opened && (
        <FileEditor
          client={client}
          file={opened}
          takenNames={names}
          getRoute={getRoute}
          onSaved={list.reload}
          onClose={() => setOpened(undefined)}
        />
      )}
      {deleting && (
        <ConfirmDialog
          title={`Delete ${deleting}?`}
          confirmLabel="Delete"
          onConfirm={() => remove(deleting)}
          onClose={() => setDeleting(undefined)}
        >
          <p>It cannot be brought back.</p>
        </ConfirmDialog>
      )}
    </section>
  );
}
