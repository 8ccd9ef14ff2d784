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
import './chart.css';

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

interface ChartProps {
  type: 'line' | 'bar' | 'pie';
  labels: string[];
  /** A missing value is `NaN`. A pie shows only the first series. */
  series: { label: string; values: number[]; color?: string; isOnRight?: boolean }[];
  showsLegend?: boolean;
  height?: number;
  /** A canvas does not follow CSS, so it is drawn again. This returns the teardown. */
  onThemeChange(listener: () => void): () => void;
}

function toConfiguration(
  { type, labels, series, showsLegend }: ChartProps,
  textColor: string,
): ChartConfiguration {
  const isPie = type === 'pie';
  const datasets = series
    .slice(0, isPie ? 1 : undefined)
    .map(({ label, values, color, isOnRight }, position) => {
      const own = color || getPaletteColor(position);
      return {
        label,
        data: values,
        backgroundColor: isPie ? labels.map((_, slice) => getPaletteColor(slice)) : own,
        borderColor: own,
        borderWidth: type === 'line' ? 2 : 0,
        pointRadius: labels.length > 30 ? 0 : 2,
        yAxisID: isOnRight ? 'right' : 'y',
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
    ...(series.some(({ isOnRight }) => isOnRight) && { right: { ...axis, position: 'right' as const } }),
  };
  return {
    type,
    data: { labels, datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: isPie ? 'nearest' : 'index', intersect: isPie },
      scales: isPie ? {} : scales,
      plugins: {
        legend: {
          display: showsLegend || isPie || datasets.length > 1,
          position: 'bottom',
          labels: { color: textColor, boxWidth: 10, boxHeight: 10 },
        },
      },
    },
  };
}

/** It is hidden from screen readers, so show its data as a table too. */
export function Chart(props: ChartProps): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const canvas = ref.current;
    if (!canvas?.getContext('2d')) return;
    const draw = (): ChartJs => new ChartJs(canvas, toConfiguration(props, getComputedStyle(canvas).color));
    let chart = draw();
    const stop = props.onThemeChange(() => {
      chart.destroy();
      chart = draw();
    });
    return () => {
      stop();
      chart.destroy();
    };
  }, [JSON.stringify(props)]);
  return (
    <div class="ds-chart" style={{ height: props.height && `${props.height}px` }} aria-hidden="true">
      <canvas ref={ref} />
    </div>
  );
}
