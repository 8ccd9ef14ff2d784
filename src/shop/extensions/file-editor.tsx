import type { JSX } from 'preact';
import type { FileContent } from '../../protocol/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { useOverwriteCheck } from './use-overwrite-check.ts';

export interface OpenFile {
  /** A new file has no path yet. */
  path?: string;
  content: string;
}

interface FileEditorProps {
  client: ServerClient;
  file: OpenFile;
  takenNames: string[];
  getRoute(path: string): string;
  onSaved(): Promise<void>;
  onClose(): void;
}

export function FileEditor({
  client,
  file,
  takenNames,
  getRoute,
  onSaved,
  onClose,
}: FileEditorProps): JSX.Element {
  const checkOverwrite = useOverwriteCheck(file.content);

  async function save(read: ReadField): Promise<void> {
    const path = file.path ?? read('path').trim();
    if (takenNames.includes(path)) {
      if (!file.path) throw new Error(`There is a file named ${path} already.`);
      checkOverwrite((await client.request<FileContent>('GET', getRoute(path))).content);
    }
    // A form gives line breaks as CR LF.
    await client.request('PUT', getRoute(path), { content: read('content').replaceAll('\r\n', '\n') });
    await onSaved();
    onClose();
  }

  return (
    <FormDialog
      title={file.path ?? 'New file'}
      size="medium"
      submitLabel="Save"
      onSubmit={save}
      onClose={onClose}
    >
      {!file.path && (
        <Labelled label="File name">
          {(control) => <input {...control} name="path" required autofocus />}
        </Labelled>
      )}
      <Labelled label="Content">
        {(control) => (
          <textarea
            {...control}
            data-code
            name="content"
            rows={18}
            spellcheck={false}
            defaultValue={file.content}
          />
        )}
      </Labelled>
    </FormDialog>
  );
}
