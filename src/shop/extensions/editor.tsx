import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { tryOrUndefined } from '../../common/errors.ts';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { DefinitionField } from './definition-field.tsx';
import { parseObject, readField, toKebabCase, writeField } from './draft.ts';
import { isCredential, TYPE_INFO } from './type-info.ts';
import type { EditorProps } from './types.ts';
import { useSave } from './use-save.ts';

const toJson = (value: unknown): string => JSON.stringify(value, null, 2);

/** The usual keys of a definition have fields, and the JSON below them has everything. Each updates the other. */
export function Editor(props: EditorProps): JSX.Element {
  const { type, extension, onClose } = props;
  const saveContent = useSave(props);
  const content = props.initial ?? extension;
  const { singular, template, fields } = TYPE_INFO[type];
  const [initial] = useState(content?.definition ?? template);
  const [json, setJson] = useState(toJson(initial));
  /** Counts edits of the JSON, after which the fields start again from it. */
  const [jsonEdits, setJsonEdits] = useState(0);
  const definition = tryOrUndefined(() => parseObject(json, ''));
  const shownFields = fields.filter(
    ({ isShown }) => !isShown || isShown(initial) || isShown(definition ?? {}),
  );
  const hasTrigger = type === 'job';

  async function save(read: ReadField): Promise<void> {
    const trigger = read('trigger').trim();
    const body = {
      name: toKebabCase(read('name')),
      description: read('description').trim(),
      definition: parseObject(json, 'The definition'),
      ...(hasTrigger && { trigger_def: trigger ? parseObject(trigger, 'The trigger') : null }),
    };
    await saveContent(body);
  }

  return (
    <FormDialog
      title={extension ? `Edit ${extension.name}` : `New ${singular.toLowerCase()}`}
      size="medium"
      submitLabel={extension ? 'Save' : 'Create'}
      onSubmit={save}
      onClose={onClose}
    >
      <Labelled label="Name">
        {(id) => (
          <input {...id} name="name" required maxLength={100} defaultValue={content?.name} autofocus />
        )}
      </Labelled>
      <Labelled label="Description">
        {(id) => (
          <input {...id} name="description" dir="auto" maxLength={500} defaultValue={content?.description} />
        )}
      </Labelled>
      {definition && shownFields.length > 0 && (
        <div key={jsonEdits} class="ds-extension-fields">
          {shownFields.map((field) => (
            <DefinitionField
              key={field.path}
              field={field}
              text={readField(definition, field)}
              isSecret={field.kind === 'value' && isCredential(definition)}
              onInput={(text) => setJson(toJson(writeField(definition, field, text)))}
            />
          ))}
        </div>
      )}
      <details class="ds-extension-json" open={shownFields.length === 0 || hasTrigger}>
        <summary>As JSON</summary>
        <div class="ds-stack">
          <Labelled label="Definition">
            {(id) => (
              <textarea
                {...id}
                data-code
                rows={10}
                spellcheck={false}
                value={json}
                onInput={(event) => {
                  setJson(event.currentTarget.value);
                  setJsonEdits(jsonEdits + 1);
                }}
              />
            )}
          </Labelled>
          {hasTrigger && (
            <Labelled label="Trigger" hint='Such as {"type": "cron", "expression": "0 8 * * *"}.'>
              {(id) => (
                <textarea
                  {...id}
                  data-code
                  name="trigger"
                  rows={4}
                  spellcheck={false}
                  defaultValue={content?.trigger_def ? toJson(content.trigger_def) : ''}
                />
              )}
            </Labelled>
          )}
        </div>
      </details>
    </FormDialog>
  );
}
