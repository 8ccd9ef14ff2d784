import {
  ArcElement,
  BarController,
  BarElement,
  CategoryScale,
  type ChartConfiguration,
  Chart as ChartJs,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PieController,
  PointElement,
  Tooltip,
} from 'chart.js';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { clamp } from '../../../../common/math.ts';
import { useTree } from '../context.ts';
import { type Props, toList, toNumber, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption } from './content.tsx';
import { DataTable } from './table.tsx';

ChartJs.register(
  ArcElement,
  BarController,
  BarElement,
  CategoryScale,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PieController,
  PointElement,
  Tooltip,
);

/** These show on a light and on a dark background. */
const PALETTE = ['#6366f1', '#10a37f', '#e8890c', '#e5484d', '#a855f7', '#0ea5e9', '#db2777', '#84871a'];
export const getPaletteColor = (position: number): string => PALETTE[position % PALETTE.length] ?? '';

const getLabelKey = (props: Props): string => toText(props.x_key ?? 'name');

function readSeries(props: Props): Props[] {
  if (toRecords(props.series).length > 0) return toRecords(props.series);
  const numeric = toRecords(props.data).flatMap((row) =>
    Object.keys(row).filter((key) => Number.isFinite(toNumber(row[key], Number.NaN))),
  );
  return [...new Set(numeric)].filter((key) => key !== getLabelKey(props)).map((key) => ({ key }));
}

function toConfiguration(props: Props, textColor: string): ChartConfiguration {
  const rows = toRecords(props.data);
  const type = props.chart_type === 'pie' || props.chart_type === 'bar' ? props.chart_type : 'line';
  const isPie = type === 'pie';
  const rightKeys = toList(props.y2_keys);
  const datasets = readSeries(props)
    .slice(0, isPie ? 1 : undefined)
    .map(({ key = null, label, color }, position) => {
      const own = toText(color) || getPaletteColor(position);
      return {
        label: toText(label ?? key),
        data: rows.map((row) => toNumber(row[toText(key)], Number.NaN)),
        backgroundColor: isPie ? rows.map((_, slice) => getPaletteColor(slice)) : own,
        borderColor: own,
        borderWidth: type === 'line' ? 2 : 0,
        pointRadius: rows.length > 30 ? 0 : 2,
        yAxisID: rightKeys.includes(key) ? 'right' : 'y',
      };
    });
  const axis = {
    ticks: { color: textColor, maxRotation: 0 },
    border: { display: false },
    grid: { display: false },
  };
  const scales = {
    x: axis,
    y: { ...axis, grid: { color: '#8883' } },
    ...(rightKeys.length > 0 && { right: { ...axis, position: 'right' as const } }),
  };
  const showsLegend = Boolean(props.show_legend) || isPie || datasets.length > 1;
  return {
    type,
    data: { labels: rows.map((row) => toText(row[getLabelKey(props)])), datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: isPie ? 'nearest' : 'index', intersect: isPie },
      scales: isPie ? {} : scales,
      plugins: {
        legend: {
          display: showsLegend,
          position: 'bottom',
          labels: { color: textColor, boxWidth: 10, boxHeight: 10 },
        },
      },
    },
  };
}

export function Chart({ props }: UiNode): JSX.Element {
  const { theme } = useTree().controller.guest.ctx;
  const ref = useRef<HTMLCanvasElement>(null);
  const isEmpty = toRecords(props.data).length === 0;
  useEffect(() => {
    const canvas = ref.current;
    if (!canvas?.getContext('2d')) return;
    const draw = () => new ChartJs(canvas, toConfiguration(props, getComputedStyle(canvas).color));
    let chart = draw();
    const stop = theme.onChange(() => {
      chart.destroy();
      chart = draw();
    });
    return () => {
      stop();
      chart.destroy();
    };
  }, [JSON.stringify(props)]);
  const columns = [{ key: getLabelKey(props) }, ...readSeries(props)].map(({ key = null, label }: Props) => ({
    key,
    label: label ?? key,
    sortable: false,
  }));
  return (
    <div class="ds-imp-stack ds-imp-section">
      {props.title && <h3>{toText(props.title)}</h3>}
      <Caption value={props.description} />
      {isEmpty ? (
        <p class="ds-imp-empty">There is no data to chart.</p>
      ) : (
        <>
          <div
            class="ds-imp-chart"
            style={{ height: `${clamp(toNumber(props.height, 200), 60, 1200)}px` }}
            aria-hidden="true"
          >
            <canvas ref={ref} />
          </div>
          <div class={props.show_data_table ? undefined : 'ds-visually-hidden'}>
            <DataTable props={{ columns, rows: props.data }} isHidden={!props.show_data_table} />
          </div>
        </>
      )}
    </div>
  );
}
