import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { errorMessage } from '../../../common/errors.ts';
import type { ConnectorList } from '../../../protocol/connectors.ts';
import type { Extension } from '../../../protocol/extensions.ts';
import type { TriggeredJob } from '../../../protocol/job-trigger.ts';
import { getExtensionStore } from '../../../sync/extensions.ts';
import { Button } from '../../../ui/controls.tsx';
import { FormDialog } from '../../../ui/form-dialog.tsx';
import { useAction } from '../../../ui/use-action.tsx';
import { useResource } from '../../../ui/use-resource.ts';
import { toKebabCase } from '../draft.ts';
import { Editor } from '../editor.tsx';
import type { EditorProps, ExtensionContent } from '../types.ts';
import { useSave } from '../use-save.ts';
import { Field, type FormState, Row } from './field.tsx';
import { EMPTY_DRAFT, fromDraft, type JobDraft, NEW_CARD, removeJsonPaths, toDraft } from './job-draft.ts';
import { ResultFields, WhenFields, WorkFields } from './job-fields.tsx';
import '../records.css';
import './job-form.css';

/** Creates or edits a job with no JSON. The general editor is a button away, for the rarer keys. */
export function JobForm(props: EditorProps): JSX.Element {
  const { client, extension, onClose } = props;
  const saveContent = useSave(props);
  const store = getExtensionStore(client);
  const before = extension as (Extension & TriggeredJob) | undefined;
  const [draft, setDraft] = useState<JobDraft>(() =>
    before
      ? toDraft(before)
      : { ...EMPTY_DRAFT, timezone: new Intl.DateTimeFormat().resolvedOptions().timeZone },
  );
  const [asJson, setAsJson] = useState<ExtensionContent>();
  const switching = useAction();
  const connectors = useResource(() => client.request<ConnectorList>('GET', '/connectors'));
  const extensions = store.extensions.value ?? [];
  const form: FormState = {
    draft,
    extensions,
    connectors: connectors.value?.connectors ?? [],
    change: (fields) => setDraft((current) => ({ ...current, ...fields })),
  };
  if (asJson) return <Editor {...props} initial={asJson} />;

  function toContent(): ExtensionContent {
    const name = toKebabCase(draft.name);
    const widget = draft.widget === NEW_CARD ? name : draft.widget;
    return { name, description: draft.description.trim(), ...fromDraft({ ...draft, widget }, before) };
  }

  async function save(): Promise<void> {
    const content = toContent();
    const { name, description } = content;
    const isCardNew = draft.widget === NEW_CARD;
    if (isCardNew && extensions.some((each) => each.type === 'widget' && each.name === name))
      throw new Error(`There is a card named ${name} already. Pick it from the list, or rename the job.`);
    const card = {
      type: 'widget',
      name,
      description,
      definition: { title: draft.name.trim() },
      enabled: true,
    };
    const created = isCardNew && (await client.request<Extension>('POST', '/extensions', card));
    await saveContent(content).catch(async (error: unknown) => {
      if (created) await client.request('DELETE', `/extensions/${created.id}`);
      throw new Error(removeJsonPaths(errorMessage(error)), { cause: error });
    });
  }

  return (
    <FormDialog
      title={extension ? `Edit ${extension.name}` : 'New job'}
      size="medium"
      submitLabel={extension ? 'Save' : 'Create'}
      onSubmit={save}
      onClose={onClose}
    >
      <Row>
        <Field form={form} name="name" label="Name" required autofocus />
        <Field form={form} name="description" label="Description" />
      </Row>
      {[WhenFields, WorkFields, ResultFields].map((Fields, index) => (
        <div key={index} class="ds-stack ds-job-form-part">
          <Fields form={form} />
        </div>
      ))}
      <div>
        <Button small onClick={() => switching.run(async () => setAsJson(toContent()))}>
          Edit as JSON
        </Button>
      </div>
      {switching.problem}
    </FormDialog>
  );
}
