// An extension need not keep to its response schema. Whatever does not fit it is shown as plain JSON is.
import type { JSX } from 'preact';
import { isRecord, type Json } from '../../../common/json.ts';
import { toRows, toRowsField } from '../../../forms/records.ts';
import { type FormValues, getValue, toLabel } from '../../../forms/values.ts';
import type { SchemaField, SchemaObject } from '../../../protocol/limacharlie.ts';
import { Button } from '../../../ui/controls.tsx';
import { useShowMore } from '../../../ui/show-more.tsx';
import { ValueView } from '../../../ui/value-view.tsx';
import { findActions, useExtension } from './extension.ts';
import { TypedValue } from './typed-value.tsx';
import './response-view.css';

const PAGE_SIZE = 50;
const MAX_UNDECLARED_COLUMNS = 8;

export function isEmpty(data: Json | undefined): boolean {
  return data === undefined || data === null || (isRecord(data) && Object.keys(data).length === 0);
}

export function ResponseView({ form, data }: { form: SchemaObject; data: Json }): JSX.Element {
  const field: SchemaField = {
    name: '',
    type: 'object',
    list: Array.isArray(data),
    label: '',
    description: '',
    form,
  };
  if (form.fields.length === 0 && !form.followUps) return <ValueView value={data} />;
  return (
    <div class="ds-value ds-lc-response">
      <FieldValue field={field} value={data} outer={{}} />
    </div>
  );
}

interface ValueProps {
  field: SchemaField;
  value: Json | undefined;
  /** The values of the objects around it, which also fill in a follow-up action. */
  outer: FormValues;
}

function FieldValue({ field, value = null, outer }: ValueProps): JSX.Element {
  const { form } = field;
  if (Array.isArray(value) && field.list && value.length > 0) {
    if (form && !field.key && value.every(isRecord))
      return <Table form={form} rows={value as FormValues[]} outer={outer} />;
    if (field.type === 'object' && !form) return <ValueView value={value} />;
    return <List field={{ ...field, list: false }} items={value} outer={outer} />;
  }
  if (!form || !isRecord(value)) return <TypedValue field={field} value={value} />;
  if (!field.key) return <ObjectView form={form} values={value} outer={outer} />;
  if (!Object.values(value).every(isRecord)) return <ValueView value={value} />;
  return <FieldValue field={toRowsField(field)} value={toRows(field, value)} outer={outer} />;
}

/** Returns the declared fields that have a value, and then a field for each other key. */
function listFields(
  form: SchemaObject,
  objects: FormValues[],
): { declared: SchemaField[]; others: SchemaField[] } {
  const names = new Set(objects.flatMap(Object.keys));
  const declared = form.fields.filter(({ name }) => names.delete(name));
  const others = [...names].map(
    (name): SchemaField => ({ name, type: 'object', list: false, label: toLabel(name), description: '' }),
  );
  return { declared, others };
}

function ObjectView({
  form,
  values,
  outer,
}: {
  form: SchemaObject;
  values: FormValues;
  outer: FormValues;
}): JSX.Element {
  const { declared, others } = listFields(form, [values]);
  const source = { ...outer, ...values };
  return (
    <>
      <dl>
        {[...declared, ...others].map((field) => {
          const value = getValue(values, field.name);
          const isBlock =
            field.type === 'text' ? field.format : field.type === 'json' || field.type === 'object';
          const isWide =
            isBlock &&
            value &&
            (field.type === 'text' || (typeof value === 'object' && Object.keys(value).length > 0));
          return (
            <div key={field.name} data-wide={isWide ? '' : undefined}>
              <dt title={field.description || undefined}>{field.label}</dt>
              <dd>
                <FieldValue field={field} value={value} outer={source} />
              </dd>
            </div>
          );
        })}
      </dl>
      <FollowUps form={form} source={source} />
    </>
  );
}

function List({
  field,
  items,
  outer,
}: {
  field: SchemaField;
  items: Json[];
  outer: FormValues;
}): JSX.Element {
  const [shown, more] = useShowMore(items, PAGE_SIZE);
  return (
    <>
      <ul>
        {shown.map((item, index) => (
          <li key={index}>
            <FieldValue field={field} value={item} outer={outer} />
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function Table({
  form,
  rows,
  outer,
}: {
  form: SchemaObject;
  rows: FormValues[];
  outer: FormValues;
}): JSX.Element {
  const [shown, more] = useShowMore(rows, PAGE_SIZE);
  const { declared, others } = listFields(form, shown);
  const hasFollowUps = findActions(useExtension().schema, form.followUps).length > 0;
  if (others.length > MAX_UNDECLARED_COLUMNS && !hasFollowUps) return <ValueView value={rows} />;
  const columns = [...declared, ...others.slice(0, PAGE_SIZE)];
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table is scrolled with the keyboard */}
      <div class="ds-value-table" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ name, label, description }) => (
                <th key={name} title={description || undefined}>
                  {label}
                </th>
              ))}
              {hasFollowUps && <th>Actions</th>}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, index) => (
              <tr key={index}>
                {columns.map((column) => (
                  <td key={column.name}>
                    <FieldValue
                      field={column}
                      value={getValue(row, column.name)}
                      outer={{ ...outer, ...row }}
                    />
                  </td>
                ))}
                {hasFollowUps && (
                  <td>
                    <FollowUps form={form} source={{ ...outer, ...row }} />
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </>
  );
}

function FollowUps({ form, source }: { form: SchemaObject; source: FormValues }): JSX.Element | null {
  const { schema, openAction } = useExtension();
  const actions = findActions(schema, form.followUps);
  if (actions.length === 0) return null;
  return (
    <div class="ds-lc-follow-ups">
      {actions.map((action) => (
        <Button
          key={action.name}
          small
          variant={action.effect === 'destructive' ? 'danger' : 'soft'}
          onClick={() => openAction(action, source)}
        >
          {action.title}…
        </Button>
      ))}
    </div>
  );
}
