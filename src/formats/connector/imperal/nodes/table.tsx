import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Json } from '../../../../common/json.ts';
import { Switch } from '../../../../ui/controls.tsx';
import { Icon } from '../../../../ui/icon.tsx';
import { useAction } from '../context.ts';
import { type Props, toLength, toRecord, toRecords, toText, type UiNode } from '../tree.ts';
import { Content, isOnControl, Pressable } from './content.tsx';
import './table.css';

function compare(a: Json | undefined, b: Json | undefined): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return toText(a).localeCompare(toText(b), undefined, { numeric: true });
}

function EditableCell({ row, column, action }: { row: Props; column: Props; action: Json }): JSX.Element {
  const { run } = useAction();
  const [draft, setDraft] = useState<string>();
  const key = toText(column.key);
  const label = toText(column.label);
  async function save(value: Json): Promise<void> {
    await run(action, { params: { row_id: row.id ?? null, column_key: key, value } });
    setDraft(undefined);
  }
  if (column.edit_type === 'toggle') return <Switch label={label} on={Boolean(row[key])} onChange={save} />;
  return (
    <input
      class="ds-field ds-imp-ghost"
      aria-label={label}
      value={draft ?? toText(row[key])}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onBlur={() => draft !== undefined && save(draft)}
      onKeyDown={(event) => {
        if (event.key === 'Escape') setDraft(undefined);
        if (event.key !== 'Enter' || event.isComposing) return;
        event.preventDefault();
        event.currentTarget.blur();
      }}
    />
  );
}

export function DataTable({ props }: Pick<UiNode, 'props'>): JSX.Element {
  const { run } = useAction();
  const [order, setOrder] = useState<{ key: string; sign: number }>();
  const columns = toRecords(props.columns);
  const rows = toRecords(props.rows);
  if (order) rows.sort((a, b) => order.sign * compare(a[order.key], b[order.key]));
  const open = (row: Props) => run(props.on_row_click, { params: { row: toRecord(row) } });

  return (
    <div
      class="ds-imp-table"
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
          {rows.map((row, position) => (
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
      {rows.length === 0 && <p class="ds-imp-empty">{toText(props.empty_text) || 'Nothing here yet.'}</p>}
    </div>
  );
}
