export interface Point {
  /** A date as `YYYY-MM-DD`, an ISO timestamp, or any other label. */
  x: string;
  y: number;
}

/** The value of the `series` input. A series replaces an earlier one that has the same `id`. */
export interface Series {
  id: string;
  label: string;
  unit: string;
  points: Point[];
}

export const MAX_POINTS = 200;

/** Reads `{id?, label?, unit?, points}`, where a point is `{x, y}` or a bare number. */
export function parseSeries(value: unknown): Series | undefined {
  const { id, label, unit, points } = (value ?? {}) as Record<string, unknown>;
  if (!Array.isArray(points)) return undefined;
  const toText = (input: unknown, fallback: string) =>
    typeof input === 'string' || typeof input === 'number' ? String(input).slice(0, 80) : fallback;
  const parsed = points.map((point, index) => ({
    x: toText(point?.x, String(index + 1)),
    y: point?.y ?? point,
  }));
  return {
    id: toText(id, toText(label, 'Series')),
    label: toText(label, 'Series'),
    unit: toText(unit, ''),
    points: parsed.filter(({ y }) => Number.isFinite(y)).slice(-MAX_POINTS),
  };
}

export function appendValue(series: Series, y: number): Series {
  return { ...series, points: [...series.points, { x: new Date().toISOString(), y }].slice(-MAX_POINTS) };
}

/** Returns the range of the axis, which includes zero and ends on round numbers. */
export function getAxisRange(points: Point[]): [bottom: number, top: number] {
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

export function formatLabel({ x }: Point): string {
  const date = new Date(x);
  if (!/^\d{4}-\d\d-\d\d(T|$)/.test(x) || Number.isNaN(date.getTime())) return x;
  const options: Intl.DateTimeFormatOptions = x.includes('T')
    ? { hour: 'numeric', minute: '2-digit' }
    : { timeZone: 'UTC' };
  return date.toLocaleString(undefined, { month: 'short', day: 'numeric', ...options });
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
