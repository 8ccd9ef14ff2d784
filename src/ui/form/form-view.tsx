import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Field, Form } from '../../forms/form.ts';
import { type FieldError, type FormValues, getDefaultValue, toListItemField } from '../../forms/values.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import { Icon } from '../icon.tsx';
import { IconButton } from '../icon-button.tsx';
import { Control } from './control.tsx';
import {
  createDraft,
  createDrafts,
  createFirstRow,
  type Draft,
  type EnteredCredential,
  listAddresses,
  readDrafts,
} from './draft.ts';
import { type FieldScope, listNewOrigins, type NetworkAccess } from './network-access.ts';
import '../fields.css';
import './form-view.css';

interface FormViewProps {
  /** The form's id, for the `form` attribute of a submit button outside it. */
  id: string;
  form: Form;
  initial: FormValues;
  access?: NetworkAccess;
  onEdit?(): void;
  /** Called only with values that are valid. */
  onSubmit(values: FormValues, credentials: EnteredCredential[]): void;
}

/**
 * Renders a manifest's form. Problems appear after the first attempt to submit, and disappear as they are
 * fixed.
 */
export function FormView({ id, form, initial, access, onEdit, onSubmit }: FormViewProps): JSX.Element {
  const ref = useRef<HTMLFormElement>(null);
  const [firstRow] = useState(() => createFirstRow(form, initial));
  const [drafts, setDrafts] = useState(() =>
    createDrafts(form, initial).map((draft, index) =>
      firstRow && index === 0 ? { ...draft, children: [firstRow] } : draft,
    ),
  );
  // The row that the form added by itself counts only once the user has changed it or added another.
  const entered = drafts.map((draft) =>
    draft.children.length === 1 && draft.children[0] === firstRow ? { ...draft, children: [] } : draft,
  );
  const [failedSubmits, setFailedSubmits] = useState(0);
  const { values, problems, credentials } = readDrafts(form, entered, access);
  const edit = (changed: Draft[]): void => {
    setDrafts(changed);
    onEdit?.();
  };

  useLayoutEffect(() => {
    const selector = failedSubmits
      ? '[aria-invalid="true"], [data-invalid] button'
      : 'input, select, textarea';
    // A dialog around the form opens after this, and then looks for `autofocus`.
    const control = ref.current?.querySelector<HTMLElement>(selector);
    control?.toggleAttribute('autofocus', true);
    control?.focus();
  }, [failedSubmits]);

  return (
    <form
      ref={ref}
      id={id}
      class="ds-form"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (problems.length > 0) setFailedSubmits(failedSubmits + 1);
        else onSubmit(values, credentials);
      }}
    >
      <Fields
        scope={{ access, addresses: [] }}
        form={form}
        drafts={drafts}
        problems={failedSubmits ? problems : []}
        onChange={edit}
      />
    </form>
  );
}

/** Controls that are small enough to share a line with their label. */
const INLINE_FIELD_TYPES: Field['type'][] = ['bool', 'integer', 'number'];

function selectProblems(problems: FieldError[], key: string | number): FieldError[] {
  return problems.flatMap(({ path: [first, ...path], message }) =>
    first === key ? [{ path, message }] : [],
  );
}

interface FieldsProps {
  form: Form;
  drafts: Draft[];
  scope: FieldScope;
  problems: FieldError[];
  onChange(drafts: Draft[]): void;
}

function Fields({ form, drafts, scope: outer, problems, onChange }: FieldsProps): JSX.Element {
  const scope = { ...outer, addresses: listAddresses(form, drafts, outer.addresses) };
  return (
    <>
      {drafts.map((draft, index) => {
        const field = form.fields[index];
        return (
          field && (
            <FieldView
              key={draft.key}
              field={field}
              draft={draft}
              scope={scope}
              required={form.requirements.some((names) => names.length === 1 && names[0] === field.name)}
              problems={selectProblems(problems, field.name)}
              onChange={(changed) => onChange(drafts.with(index, changed))}
            />
          )
        );
      })}
    </>
  );
}

interface FieldViewProps {
  field: Field;
  draft: Draft;
  scope: FieldScope;
  required?: boolean;
  /** True for a row of a list, whose label is for screen readers only. */
  row?: boolean;
  problems: FieldError[];
  onChange(draft: Draft): void;
}

function FieldView(props: FieldViewProps): JSX.Element {
  const { field, draft, scope, required, row, problems, onChange } = props;
  const id = useId();
  const problem = problems.find(({ path }) => path.length === 0)?.message;
  const { access } = scope;
  const [newOrigin] =
    access && field.type === 'url' ? listNewOrigins(access, [completeWebAddress(draft.text)]) : [];
  const labelClass = row ? 'ds-visually-hidden' : `ds-form-label ${required ? 'ds-form-required' : ''}`;
  const notes = (
    <div id={`${id}-notes`} class="ds-form-notes">
      {problem && <p class="ds-form-problem">{problem}</p>}
      {newOrigin && (
        <p>
          Saving lets {access?.bundleLabel} connect to {newOrigin}.
        </p>
      )}
      {field.description && <p>{field.description}</p>}
    </div>
  );
  const setChildren = (children: Draft[]): void => onChange({ ...draft, children });

  if (field.list || field.form) {
    return (
      <fieldset class="ds-form-field" aria-describedby={`${id}-notes`} data-invalid={problem && ''}>
        <legend class={labelClass}>{field.label}</legend>
        {notes}
        {field.list || !field.form ? (
          <Rows
            scope={scope}
            field={field}
            rows={draft.children}
            problems={problems}
            onChange={setChildren}
          />
        ) : (
          <div class="ds-form ds-form-group">
            <Fields
              scope={scope}
              form={field.form}
              drafts={draft.children}
              problems={problems}
              onChange={setChildren}
            />
          </div>
        )}
      </fieldset>
    );
  }
  const attributes = {
    id,
    'aria-describedby': `${id}-notes`,
    'aria-invalid': problem !== undefined,
    'aria-required': required,
  };
  return (
    <div class={`ds-form-field ${!row && INLINE_FIELD_TYPES.includes(field.type) ? 'ds-form-line' : ''}`}>
      <label for={id} class={labelClass}>
        {field.label}
      </label>
      <Control scope={scope} field={field} draft={draft} attributes={attributes} onChange={onChange} />
      {notes}
    </div>
  );
}

interface RowsProps {
  field: Field;
  rows: Draft[];
  scope: FieldScope;
  problems: FieldError[];
  onChange(rows: Draft[]): void;
}

function Rows({ field, rows, scope, problems, onChange }: RowsProps): JSX.Element {
  const addButton = useRef<HTMLButtonElement>(null);
  const [addedCount, setAddedCount] = useState(0);
  const item = { ...toListItemField(field), description: '' };

  useLayoutEffect(() => {
    if (addedCount === 0) return;
    addButton.current?.previousElementSibling?.querySelector<HTMLElement>('input, select, textarea')?.focus();
  }, [addedCount]);

  return (
    <div class="ds-form-rows">
      {rows.map((row, index) => (
        <div key={row.key} class="ds-form-row">
          <FieldView
            row
            field={{ ...item, label: `${field.label} ${index + 1}` }}
            draft={row}
            scope={scope}
            problems={selectProblems(problems, index)}
            onChange={(changed) => onChange(rows.with(index, changed))}
          />
          <IconButton
            icon="trash"
            label={`Remove ${field.label} ${index + 1}`}
            quiet
            onClick={() => {
              onChange(rows.toSpliced(index, 1));
              addButton.current?.focus();
            }}
          />
        </div>
      ))}
      <button
        ref={addButton}
        type="button"
        class="ds-button ds-button-small"
        aria-label={`Add to ${field.label}`}
        onClick={() => {
          onChange([...rows, createDraft(item, getDefaultValue(item))]);
          setAddedCount(addedCount + 1);
        }}
      >
        <Icon name="plus" size={14} />
        Add
      </button>
    </div>
  );
}
