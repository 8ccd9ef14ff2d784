// One field of a job's form, and a row of them.
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { ConnectorInfo } from '../../../protocol/connectors.ts';
import type { Extension } from '../../../protocol/extensions.ts';
import { Labelled } from '../../../ui/labelled.tsx';
import type { JobDraft } from './job-draft.ts';

export interface FormState {
  draft: JobDraft;
  change(fields: Partial<JobDraft>): void;
  extensions: readonly Extension[];
  connectors: ConnectorInfo[];
}

export type Choices = [value: string, label: string][];

interface FieldProps {
  form: FormState;
  name: keyof JobDraft;
  label: string;
  hint?: string;
  /** The field is a menu of these, or with `suggestions` a text field that offers some. */
  choices?: Choices;
  suggestions?: string[];
  type?: 'time' | 'lines';
  required?: boolean;
  autofocus?: boolean;
}

export function Field({
  form,
  name,
  label,
  hint,
  choices,
  suggestions,
  type,
  ...rest
}: FieldProps): JSX.Element {
  const listId = useId();
  const value = form.draft[name];
  const control = {
    ...rest,
    value,
    dir: 'auto' as const,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      form.change({ [name]: currentTarget.value }),
  };
  function renderControl(attributes: object): JSX.Element {
    if (type === 'lines') return <textarea {...attributes} {...control} rows={3} />;
    if (!choices) return <input {...attributes} {...control} type={type} list={suggestions && listId} />;
    // A value that names something missing stays, so that saving does not change it unasked.
    const all: Choices = choices.some(([each]) => each === value)
      ? choices
      : [[value, value || 'Choose…'], ...choices];
    return (
      <select {...attributes} {...control}>
        {all.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    );
  }
  return (
    <Labelled label={label} hint={hint}>
      {(attributes) => (
        <>
          {renderControl(attributes)}
          {suggestions && (
            <datalist id={listId}>
              {suggestions.map((each) => (
                <option key={each} value={each} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Labelled>
  );
}

export function Row({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="ds-record-fields">{children}</div>;
}
