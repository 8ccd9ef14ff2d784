export interface Point {
  /** A date as `YYYY-MM-DD`, a moment in ISO form, or any other label. */
  x: string;
  y: number;
}

/** What the `series` input takes. One that arrives again under its `id` replaces the earlier one. */
export interface Series {
  id: string;
  label: string;
  unit: string;
  points: Point[];
}

const MOST_POINTS = 200;

/** Reads `{id?, label?, unit?, points}`, where a point is `{x, y}` or a bare number. */
export function readSeries(value: unknown): Series | undefined {
  const { id, label, unit, points } = (value ?? {}) as Record<string, unknown>;
  if (!Array.isArray(points)) return undefined;
  const text = (given: unknown, otherwise: string) =>
    typeof given === 'string' || typeof given === 'number' ? String(given).slice(0, 80) : otherwise;
  const read = points.map((point, index) => ({ x: text(point?.x, String(index + 1)), y: point?.y ?? point }));
  return {
    id: text(id, text(label, 'Series')),
    label: text(label, 'Series'),
    unit: text(unit, ''),
    points: read.filter(({ y }) => Number.isFinite(y)).slice(-MOST_POINTS),
  };
}

export function withValue(series: Series, y: number): Series {
  return { ...series, points: [...series.points, { x: new Date().toISOString(), y }].slice(-MOST_POINTS) };
}

/** The ends of the axis. They include zero, and are round numbers. */
export function rangeOf(points: Point[]): [bottom: number, top: number] {
  const roundUp = (size: number) => {
    if (size <= 0) return 0;
    const power = 10 ** Math.floor(Math.log10(size));
    const round = (Math.ceil((size / power) * 2) / 2) * power;
    return Number.isFinite(round) ? Math.max(round, size) : size;
  };
  const values = points.map(({ y }) => y);
  const bottom = -roundUp(-Math.min(0, ...values)) || 0;
  const top = roundUp(Math.max(0, ...values));
  return [bottom, top === bottom ? 1 : top];
}

export function labelOf({ x }: Point): string {
  const date = new Date(x);
  if (!/^\d{4}-\d\d-\d\d(T|$)/.test(x) || Number.isNaN(date.getTime())) return x;
  const rest: Intl.DateTimeFormatOptions = x.includes('T')
    ? { hour: 'numeric', minute: '2-digit' }
    : { timeZone: 'UTC' };
  return date.toLocaleString(undefined, { month: 'short', day: 'numeric', ...rest });
}

export function formatValue(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15) return value.toLocaleString(undefined, { notation: 'scientific' });
  if (size < 1) return value.toLocaleString(undefined, { maximumSignificantDigits: 3 });
  return value.toLocaleString(undefined, {
    notation: size >= 1e5 ? 'compact' : 'standard',
    maximumFractionDigits: 2,
  });
}
