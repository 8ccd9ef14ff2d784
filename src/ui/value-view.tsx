import type { JSX } from 'preact';
import { isRecord, type Json } from '../common/json.ts';
import { getValue, toLabel } from '../forms/values.ts';
import { useShowMore } from './show-more.tsx';
import './value-view.css';

const PAGE_SIZE = 100;
const MAX_COLUMNS = 12;
const MAX_DEPTH = 4;
const MAX_TEXT_LENGTH = 50_000;

type Row = Record<string, Json>;

/** Shows any JSON value for reading: an object as labelled lines, and a list of objects as a table. */
export function ValueView({ value }: { value: Json }): JSX.Element {
  return (
    <div class="ds-value">
      <Value value={value} depth={0} />
    </div>
  );
}

function Value({ value, depth }: { value: Json | undefined; depth: number }): JSX.Element {
  const entries = typeof value === 'object' && value ? Object.entries(value) : undefined;
  const [shown, more] = useShowMore(entries ?? [], PAGE_SIZE);
  if (typeof value === 'boolean') return <>{value ? 'Yes' : 'No'}</>;
  if ((value ?? '') === '' || entries?.length === 0) return <span class="ds-value-none">None</span>;
  if (!entries || depth >= MAX_DEPTH) {
    const text = entries ? JSON.stringify(value) : String(value);
    return <>{text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text}</>;
  }
  const items = shown.map(([, item]) => item);
  return (
    <>
      {Array.isArray(value) ? (
        <List items={items} depth={depth + 1} />
      ) : (
        <dl>
          {shown.map(([key, item]) => (
            <div key={key} data-wide={hasObjects(item) || undefined}>
              <dt>{toLabel(key)}</dt>
              <dd>
                <Value value={item} depth={depth + 1} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {more}
    </>
  );
}

function hasObjects(value: Json): boolean {
  return Array.isArray(value) ? value.some(isRecord) : isRecord(value) && Object.keys(value).length > 0;
}

function List({ items, depth }: { items: Json[]; depth: number }): JSX.Element {
  const rows = items.every(isRecord) ? (items as Row[]) : [];
  const columns = [...new Set(rows.flatMap(Object.keys))];
  if (columns.length === 0 || columns.length > MAX_COLUMNS) {
    return (
      <ul data-wide={items.some(hasObjects) || undefined}>
        {items.map((item, index) => (
          <li key={index}>
            <Value value={item} depth={depth} />
          </li>
        ))}
      </ul>
    );
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table is scrolled with the keyboard
    <div class="ds-value-table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{toLabel(column)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {columns.map((column) => (
                <td key={column}>
                  <Value value={getValue(row, column)} depth={depth} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
