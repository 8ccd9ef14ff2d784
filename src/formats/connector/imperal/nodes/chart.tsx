import type { JSX } from 'preact';
import { clamp } from '../../../../common/math.ts';
import { Chart as ChartCanvas } from '../../../../ui/chart.tsx';
import { useTree } from '../context.ts';
import { type Props, toList, toNumber, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption } from './content.tsx';
import { DataTable } from './table.tsx';

const getLabelKey = (props: Props): string => toText(props.x_key ?? 'name');

function readSeries(props: Props): Props[] {
  if (toRecords(props.series).length > 0) return toRecords(props.series);
  const numeric = toRecords(props.data).flatMap((row) =>
    Object.keys(row).filter((key) => Number.isFinite(toNumber(row[key], Number.NaN))),
  );
  return [...new Set(numeric)].filter((key) => key !== getLabelKey(props)).map((key) => ({ key }));
}

export function Chart({ props }: UiNode): JSX.Element {
  const { theme } = useTree().controller.guest.ctx;
  const rows = toRecords(props.data);
  const series = readSeries(props).map(({ key = null, label, color }) => ({
    label: toText(label ?? key),
    values: rows.map((row) => toNumber(row[toText(key)], Number.NaN)),
    color: toText(color),
    isOnRight: toList(props.y2_keys).includes(key),
  }));
  const columns = [{ key: getLabelKey(props) }, ...readSeries(props)].map(({ key = null, label }: Props) => ({
    key,
    label: label ?? key,
    sortable: false,
  }));
  return (
    <div class="ds-imp-stack ds-imp-section">
      {props.title && <h3>{toText(props.title)}</h3>}
      <Caption value={props.description} />
      {rows.length === 0 ? (
        <p class="ds-imp-empty">There is no data to chart.</p>
      ) : (
        <>
          <ChartCanvas
            type={props.chart_type === 'pie' || props.chart_type === 'bar' ? props.chart_type : 'line'}
            labels={rows.map((row) => toText(row[getLabelKey(props)]))}
            series={series}
            showsLegend={Boolean(props.show_legend)}
            height={clamp(toNumber(props.height, 200), 60, 1200)}
            onThemeChange={theme.onChange}
          />
          <div class={props.show_data_table ? undefined : 'ds-visually-hidden'}>
            <DataTable props={{ columns, rows: props.data }} isHidden={!props.show_data_table} />
          </div>
        </>
      )}
    </div>
  );
}
