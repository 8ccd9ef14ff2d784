import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { tryOrUndefined } from '../../common/errors.ts';
import type { Extension, ExtensionType } from '../../protocol/extensions.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { goTo } from '../shop.ts';
import { isCredential, parseObject, readField, toKebabCase, writeField } from './draft.ts';
import { type EditorField, KINDS } from './kinds.ts';
import type { ServerPageProps } from './types.ts';

export interface EditorProps extends ServerPageProps {
  type: ExtensionType;
  /** The record to edit, whole. Without it, one is created. */
  extension?: Extension;
  /** What the fields start with, if not the record or the type's template. */
  initial?: Pick<Extension, 'name' | 'description' | 'definition' | 'trigger_def'>;
  onClose(): void;
}

const toJson = (value: unknown): string => JSON.stringify(value, null, 2);

/** The usual keys of a definition have fields, and the JSON below them has everything. Each updates the other. */
export function Editor(props: EditorProps): JSX.Element {
  const { shop, client, type, extension, onClose } = props;
  const content = props.initial ?? extension;
  const { singular, template, fields } = KINDS[type];
  const [initial] = useState(content?.definition ?? template);
  const [json, setJson] = useState(toJson(initial));
  /** Counts edits of the JSON, after which the fields start again from it. */
  const [jsonEdits, setJsonEdits] = useState(0);
  const definition = tryOrUndefined(() => parseObject(json, ''));
  const shownFields = fields.filter(({ isShown }) => isShown?.(initial) ?? true);
  const hasTrigger = type === 'job';

  async function save(read: ReadField): Promise<void> {
    const trigger = read('trigger').trim();
    const body = {
      name: toKebabCase(read('name')),
      description: read('description').trim(),
      definition: parseObject(json, 'The definition'),
      ...(hasTrigger && { trigger_def: trigger ? parseObject(trigger, 'The trigger') : null }),
    };
    const { id } = await (extension
      ? client.request<Extension>('PATCH', `/extensions/${extension.id}`, body)
      : client.request<Extension>('POST', '/extensions', { ...body, type, enabled: true }));
    await getExtensionStore(client).reload();
    onClose();
    goTo(shop, { page: 'extensions', extensionId: id });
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
        {(id) => <input {...id} name="description" maxLength={500} defaultValue={content?.description} />}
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
      <details open={shownFields.length === 0 || hasTrigger}>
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

interface ControlAttributes {
  id: string;
  class: string;
  autocomplete: string;
  'aria-describedby'?: string;
}

/** A control with its label and hint. `children` is given the control's attributes. */
export function Labelled(props: {
  label: string;
  hint?: string;
  children(attributes: ControlAttributes): ComponentChildren;
}): JSX.Element {
  const id = useId();
  const { label, hint, children } = props;
  return (
    <div class="ds-extension-field">
      <label for={id}>{label}</label>
      {children({ id, class: 'ds-field', autocomplete: 'off', 'aria-describedby': hint && `${id}-hint` })}
      {hint && <p id={`${id}-hint`}>{hint}</p>}
    </div>
  );
}

interface DefinitionFieldProps {
  field: EditorField;
  text: string;
  isSecret: boolean;
  onInput(text: string): void;
}

function DefinitionField({ field, text, isSecret, onInput }: DefinitionFieldProps): JSX.Element {
  const { label, hint, kind, choices } = field;
  // What is being typed is kept as it is, or a list would lose each comma.
  const [value, setValue] = useState(text);
  const [isColor] = useState(kind === 'color' && /^#[\da-f]{6}$/i.test(text));
  const control = {
    value,
    onInput({ currentTarget }: { currentTarget: { value: string } }): void {
      setValue(currentTarget.value);
      onInput(currentTarget.value);
    },
  };
  function renderControl(attributes: ControlAttributes): JSX.Element {
    if (kind === 'lines') return <textarea {...attributes} {...control} rows={5} />;
    if (isColor) return <input {...attributes} {...control} type="color" />;
    if (isSecret) return <input {...attributes} {...control} type="password" autocomplete="new-password" />;
    if (!choices) return <input {...attributes} {...control} />;
    return (
      <select {...attributes} {...control} value={value || choices[0]}>
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  return (
    <Labelled label={label} hint={isSecret ? 'It is encrypted on the server, and never shown again.' : hint}>
      {renderControl}
    </Labelled>
  );
}
