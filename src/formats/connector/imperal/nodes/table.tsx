import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Json } from '../../../../common/json.ts';
import { isComposing } from '../../../../common/keyboard.ts';
import { Switch } from '../../../../ui/controls.tsx';
import { Icon } from '../../../../ui/icon.tsx';
import { useShowMore } from '../../../../ui/show-more.tsx';
import { useAction, useTree } from '../context.ts';
import { type Props, toLength, toRecord, toRecords, toText } from '../tree.ts';
import { Content, isOnControl, Pressable } from './content.tsx';
import './table.css';

export const ROWS_AT_A_TIME = 100;
const collator = new Intl.Collator(undefined, { numeric: true });

function compare(a: Json | undefined, b: Json | undefined): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return collator.compare(toText(a), toText(b));
}

function EditableCell({ row, column, action }: { row: Props; column: Props; action: Json }): JSX.Element {
  const { controller, panel } = useTree();
  const [draft, setDraft] = useState<string>();
  const [refused, setRefused] = useState<Json>();
  const sending = useRef<Json>(undefined);
  const key = toText(column.key);
  const label = toText(column.label);
  async function save(value: Json): Promise<void> {
    if (sending.current === value) return;
    sending.current = value;
    const params = { row_id: row.id ?? null, column_key: key, value };
    const isSaved = await controller.run(action, { params, from: panel });
    if (sending.current === value) sending.current = undefined;
    setRefused(isSaved ? undefined : value);
    if (isSaved) setDraft((latest) => (latest === value ? undefined : latest));
  }
  if (column.edit_type === 'toggle') return <Switch label={label} on={Boolean(row[key])} onChange={save} />;
  return (
    <input
      class="ds-field ds-imp-ghost"
      aria-label={label}
      aria-invalid={draft !== undefined && draft === refused}
      value={draft ?? toText(row[key])}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onBlur={() => draft !== undefined && save(draft)}
      onKeyDown={(event) => {
        if (event.key === 'Escape') setDraft(undefined);
        if (event.key !== 'Enter' || isComposing(event)) return;
        event.preventDefault();
        event.currentTarget.blur();
      }}
    />
  );
}

/** A table that `isHidden` is only for screen readers, and has nothing that takes the focus. */
export function DataTable({ props, isHidden }: { props: Props; isHidden?: boolean }): JSX.Element {
  const { run } = useAction();
  const [order, setOrder] = useState<{ key: string; sign: number }>();
  const columns = toRecords(props.columns);
  const rows = toRecords(props.rows);
  if (order) rows.sort((a, b) => order.sign * compare(a[order.key], b[order.key]));
  const [shown, more] = useShowMore(rows, isHidden ? Number.POSITIVE_INFINITY : ROWS_AT_A_TIME);
  const open = (row: Props) => run(props.on_row_click, { params: { row: toRecord(row) } });

  return (
    <div
      class="ds-imp-table"
      tabIndex={isHidden ? undefined : 0}
      data-sticky={props.sticky_header ? '' : undefined}
      style={{ maxHeight: toLength(props.max_height) }}
    >
      <table>
        <thead>
          <tr>
            {columns.map((column) => {
              const key = toText(column.key);
              const sign = order?.key === key ? order.sign : 0;
              return (
                <th
                  key={key}
                  style={{ width: toLength(column.width) }}
                  aria-sort={sign ? (sign > 0 ? 'ascending' : 'descending') : undefined}
                >
                  <Pressable
                    class="ds-imp-row"
                    onClick={column.sortable !== false && (() => setOrder({ key, sign: -sign || 1 }))}
                  >
                    {toText(column.label ?? key)}
                    {sign !== 0 && <Icon name={sign > 0 ? 'up' : 'down'} size={12} />}
                  </Pressable>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {shown.map((row, position) => (
            <tr
              key={toText(row.id ?? position)}
              tabIndex={props.on_row_click ? 0 : undefined}
              onClick={(event) => isOnControl(event) || open(row)}
              onKeyDown={(event) =>
                event.key === 'Enter' && event.target === event.currentTarget && open(row)
              }
            >
              {columns.map((column) => (
                <td key={toText(column.key)}>
                  {column.editable && props.on_cell_edit ? (
                    <EditableCell row={row} column={column} action={props.on_cell_edit} />
                  ) : (
                    <Content value={row[toText(column.key)]} />
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more && <div class="ds-imp-list-footer">{more}</div>}
      {rows.length === 0 && <p class="ds-imp-empty">{toText(props.empty_text) || 'Nothing here yet.'}</p>}
    </div>
  );
}
