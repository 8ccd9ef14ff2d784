import type { JSX } from 'preact';
import type { Field, Form } from '../../forms/form.ts';
import { isRequired } from '../../forms/values.ts';
import type { Draft } from './draft.ts';

interface RowTableProps {
  form: Form;
  rows: Draft[];
  renderCell(row: Draft, index: number, column: Field, position: number): JSX.Element;
  renderRemove(index: number): JSX.Element;
}

/** Lays out a list of objects with one column for each field. */
export function RowTable({ form, rows, renderCell, renderRemove }: RowTableProps): JSX.Element {
  return (
    <div class="ds-form-table">
      <table>
        <thead>
          <tr>
            {form.fields.map((column) => (
              <th key={column.name} data-type={column.type}>
                <span class={isRequired(form, column) ? 'ds-form-required' : undefined}>{column.label}</span>
                {column.description && <small>{column.description}</small>}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={row.key}>
              {form.fields.map((column, position) => (
                <td key={column.name} data-type={column.type}>
                  {renderCell(row, index, column, position)}
                </td>
              ))}
              <td>{renderRemove(index)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
