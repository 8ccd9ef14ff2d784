import type { JSX } from 'preact';
import type { ChartDefinition } from '../../protocol/apps.ts';
import type { Guest, GuestScript } from '../../sandbox/guest/guest.ts';
import { Chart } from '../../ui/chart.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { ValueView } from '../../ui/value-view.tsx';
import { renderView } from '../render-view.tsx';
import { readView } from './read-view.ts';
import './views.css';

function ChartPage({
  guest,
  chart: { type = 'line', data, x },
}: {
  guest: Guest;
  chart: ChartDefinition;
}): JSX.Element {
  const labelKey = x ?? Object.keys(data[0] ?? {})[0] ?? '';
  const keys = new Set(
    data.flatMap((row) => Object.keys(row).filter((key) => key !== labelKey && typeof row[key] === 'number')),
  );
  const series = [...keys].map((key) => ({
    label: key,
    values: data.map((row) => Number(row[key] ?? Number.NaN)),
  }));
  if (series.length === 0) return <p>There are no numbers to chart.</p>;
  return (
    <>
      <Chart
        type={type}
        labels={data.map((row) => String(row[labelKey] ?? ''))}
        series={series}
        showsLegend
        onThemeChange={guest.ctx.theme.onChange}
      />
      <details>
        <summary>Data</summary>
        <ValueView value={data} />
      </details>
    </>
  );
}

/** Draws an app that is Markdown or a chart. */
const showDocument: GuestScript = async (guest) => {
  const view = await readView(guest);
  return renderView(
    guest,
    <main class="ds-extension-document" data-kind={view.kind}>
      {view.kind === 'markdown' && (
        <Markdown text={view.text} onLink={(url) => guest.frame.notify('open', { url })} />
      )}
      {view.kind === 'chart' && <ChartPage guest={guest} chart={view.chart} />}
    </main>,
  );
};

export default showDocument;
