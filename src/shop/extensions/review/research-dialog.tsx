import type { JSX } from 'preact';
import type { ServerClient } from '../../../sync/types.ts';
import { FormDialog, type ReadField } from '../../../ui/form-dialog.tsx';
import { Labelled } from '../../../ui/labelled.tsx';
import { LoadStatus } from '../../../ui/load-status.tsx';
import { useResource } from '../../../ui/use-resource.ts';

/** Experiments are grouped by what they improve: `agent:writer`, `job:digest`, or else the file. */
function toDomain(path: string): string {
  const [, type, name] = /^(agent|job)s\/([^/]+)\//.exec(path) ?? [];
  return type ? `${type}:${name}` : path.slice(-200);
}

export function ResearchDialog({ client, onClose }: { client: ServerClient; onClose(): void }): JSX.Element {
  const files = useResource(async () => {
    const { results } = await client.request<{ results: string[] }>('GET', '/filesystem/search?q=.md');
    return results
      .map((path) => path.replace('~/.daemion/', ''))
      .filter((path) => !path.startsWith('autoresearch/'));
  });
  const options = files.value?.map((path) => <option key={path}>{path}</option>);

  async function start(read: ReadField): Promise<void> {
    const asset_path = read('asset');
    await client.request('POST', '/autoresearch/run', {
      domain: toDomain(asset_path),
      asset_path,
      rubric_path: read('rubric') || undefined,
    });
    onClose();
  }

  return (
    <FormDialog
      title="Run autoresearch"
      submitLabel="Start"
      disabled={!options?.length}
      onSubmit={start}
      onClose={onClose}
    >
      <p>
        Your model proposes one change to a file, and scores it before and after. That takes three requests.
        The file changes only if you apply the proposal.
      </p>
      <LoadStatus resource={files} />
      {options?.length === 0 && (
        <p>
          There is no file to improve yet. Under Extensions, give an agent a system.md, or a job a prompt.md.
        </p>
      )}
      {options && options.length > 0 && (
        <>
          <Labelled label="File to improve">
            {(control) => (
              <select {...control} name="asset">
                {options}
              </select>
            )}
          </Labelled>
          <Labelled label="Rubric" hint="A file that says what a good text is like.">
            {(control) => (
              <select {...control} name="rubric">
                <option value="">Clear, specific and brief</option>
                {options}
              </select>
            )}
          </Labelled>
        </>
      )}
    </FormDialog>
  );
}
