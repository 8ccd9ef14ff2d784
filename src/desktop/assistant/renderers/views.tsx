// The views that a renderer can name. They run no code of its own.
import type { JSX } from 'preact';
import { readRows } from './rows.ts';
import './renderers.css';

const MAX_ROWS = 500;
const MAX_COLUMNS = 30;

const isNumber = (cell = ''): boolean => cell !== '' && Number.isFinite(Number(cell));

function drawTable(header: string[], rows: string[][]): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table is scrolled with the keyboard
    <div class="ds-text-table" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {header.map((cell, column) => (
              <th key={column}>{cell}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {row.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Draws the first column that has only numbers, with the first other column as its labels. */
function drawChart(header: string[], rows: string[][]): JSX.Element | undefined {
  const numeric = header.map((_, column) => rows.every((row) => isNumber(row[column])));
  const labelColumn = Math.max(0, numeric.indexOf(false));
  const column = numeric.findIndex((isNumeric, index) => isNumeric && index !== labelColumn);
  if (column < 0) return undefined;
  const values = rows.map((row) => Number(row[column]));
  const low = Math.min(0, ...values);
  const range = Math.max(0, ...values) - low || 1;
  const toPercent = (amount: number): string => `${(amount / range) * 100}%`;
  return (
    <table class="ds-renderer-chart">
      <caption>{header[column]}</caption>
      <tbody>
        {values.map((value, index) => (
          <tr key={index}>
            <th scope="row">{rows[index]?.[labelColumn]}</th>
            <td>
              <span
                style={{
                  width: toPercent(Math.abs(value)),
                  marginInlineStart: toPercent(Math.min(0, value) - low),
                }}
              />
            </td>
            <td>{value.toLocaleString()}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Returns nothing if the text does not fit the view, so that it is shown as it is. */
export function drawData(view: 'table' | 'chart', text: string): JSX.Element | undefined {
  const [header = [], ...rows] = readRows(text, MAX_COLUMNS + 1);
  if (rows.length === 0 || rows.length > MAX_ROWS || header.length > MAX_COLUMNS) return undefined;
  return view === 'table' ? drawTable(header, rows) : drawChart(header, rows);
}
