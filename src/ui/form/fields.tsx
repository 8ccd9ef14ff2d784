import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Field, Form } from '../../forms/form.ts';
import { toRowsField } from '../../forms/records.ts';
import type { FieldError } from '../../forms/validate.ts';
import { getDefaultValue, isRequired, toListItemField } from '../../forms/values.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import { Icon } from '../icon.tsx';
import { IconButton } from '../icon-button.tsx';
import { Control } from './control.tsx';
import { createDraft, type Draft, listAddresses } from './draft.ts';
import { type FieldScope, listNewOrigins } from './network-access.ts';
import { Checklist } from './options.tsx';
import { RowTable } from './row-table.tsx';

/** Controls that are small enough to share a line with their label. */
const INLINE_FIELD_TYPES: Field['type'][] = ['bool', 'integer', 'number'];

function selectProblems(problems: FieldError[], key: string | number): FieldError[] {
  return problems.flatMap(({ path: [first, ...path], message }) =>
    first === key ? [{ path, message }] : [],
  );
}

/** Returns the labels of the fields that may be filled in instead of this one, but not along with it. */
function listAlternatives({ exclusive, fields, requirements }: Form, { name }: Field): string[] {
  const names = exclusive ? requirements.filter((group) => group.includes(name)).flat() : [];
  return fields
    .filter((other) => other.name !== name && names.includes(other.name))
    .map(({ label }) => label);
}

interface FieldsProps {
  form: Form;
  drafts: Draft[];
  scope: FieldScope;
  problems: FieldError[];
  onChange(drafts: Draft[]): void;
}

export function Fields({ form, drafts, scope: outer, problems, onChange }: FieldsProps): JSX.Element {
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
              required={isRequired(form, field)}
              alternatives={listAlternatives(form, field)}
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
  alternatives?: string[];
  /** True for a row of a list, whose label is for screen readers only. */
  row?: boolean;
  problems: FieldError[];
  onChange(draft: Draft): void;
}

function FieldView(props: FieldViewProps): JSX.Element {
  const { draft, scope, required, alternatives = [], row, problems, onChange } = props;
  const field = props.field.key && !props.field.list ? toRowsField(props.field) : props.field;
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
      {alternatives.length > 0 && !problem && <p>Fill in either this or {alternatives.join(' or ')}.</p>}
    </div>
  );
  const setChildren = (children: Draft[]): void => onChange({ ...draft, children });

  if (field.list || field.form) {
    return (
      <fieldset class="ds-form-field" aria-describedby={`${id}-notes`} data-invalid={problem && ''}>
        <legend class={labelClass}>{field.label}</legend>
        {notes}
        {field.display === 'checklist' ? (
          <Checklist field={field} rows={draft.children} onChange={setChildren} />
        ) : field.list || !field.form ? (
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
    const above = addButton.current?.previousElementSibling;
    const added = field.display === 'table' ? above?.querySelector('tbody > :last-child') : above;
    added?.querySelector<HTMLElement>('input, select, textarea')?.focus();
  }, [addedCount]);

  const getLabel = (index: number): string => `${field.itemLabel ?? field.label} ${index + 1}`;
  function renderCell(row: Draft, index: number, column: Field, position: number): JSX.Element {
    return (
      <FieldView
        row
        field={{ ...column, label: `${column.label} ${index + 1}`, description: '' }}
        draft={row.children[position] as Draft}
        scope={scope}
        required={field.form && isRequired(field.form, column)}
        problems={selectProblems(selectProblems(problems, index), column.name)}
        onChange={(cell) =>
          onChange(rows.with(index, { ...row, children: row.children.with(position, cell) }))
        }
      />
    );
  }
  const renderRemove = (index: number): JSX.Element => (
    <IconButton
      icon="trash"
      label={`Remove ${getLabel(index)}`}
      quiet
      onClick={() => {
        onChange(rows.toSpliced(index, 1));
        addButton.current?.focus();
      }}
    />
  );

  return (
    <div class="ds-form-rows">
      {field.display === 'table' && field.form
        ? rows.length > 0 && (
            <RowTable form={field.form} rows={rows} renderCell={renderCell} renderRemove={renderRemove} />
          )
        : rows.map((row, index) => (
            <div key={row.key} class="ds-form-row">
              <FieldView
                row
                field={{ ...item, label: getLabel(index) }}
                draft={row}
                scope={scope}
                problems={selectProblems(problems, index)}
                onChange={(changed) => onChange(rows.with(index, changed))}
              />
              {renderRemove(index)}
            </div>
          ))}
      <button
        ref={addButton}
        type="button"
        class="ds-button ds-button-small"
        aria-label={field.itemLabel ? undefined : `Add to ${field.label}`}
        onClick={() => {
          onChange([...rows, createDraft(item, getDefaultValue(item))]);
          setAddedCount(addedCount + 1);
        }}
      >
        <Icon name="plus" size={14} />
        {field.itemLabel ? `Add ${field.itemLabel}` : 'Add'}
      </button>
    </div>
  );
}
