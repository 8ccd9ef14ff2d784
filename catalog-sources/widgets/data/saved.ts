import type { Reading } from './reading.ts';
import type { Store } from './storage.ts';

/** As many as Chart keeps. */
const MAX_POINTS = 200;
const MAX_CACHED_ROWS = 20;
const MAX_CACHE_LENGTH = 20_000;
const CACHE_GAP_MS = 5 * 60_000;
/** A number that stays the same still gets a point this often. */
const REPEAT_GAP_MS = 60 * 60_000;

export type Point = [time: number, value: number];

interface Cache {
  sourceId: string;
  reading: Reading;
  fetchedAt: number;
}

/** Returns a number's history, oldest first. Two devices may both have recorded a change, which counts once. */
export function readHistory(store: Store, sourceId: string): Point[] {
  const stored = store.get<{ points?: Point[] }>(`history:${sourceId}`)?.points;
  const points: Point[] = [];
  for (const point of (Array.isArray(stored) ? stored : []).toSorted((a, b) => a[0] - b[0]))
    if (isNews(points, point)) points.push(point);
  return points.slice(-MAX_POINTS);
}

function isNews(points: Point[], [time, value]: Point): boolean {
  const last = points.at(-1);
  return !last || (time > last[0] && (value !== last[1] || time - last[0] >= REPEAT_GAP_MS));
}

/** Returns the history with this point at its end, unless it adds nothing. */
export function appendPoint(points: Point[], point: Point): Point[] {
  return isNews(points, point) ? [...points, point].slice(-MAX_POINTS) : points;
}

/** Stores the point, unless another is less than `minGapMs` older. */
export function recordPoint(store: Store, sourceId: string, point: Point, minGapMs: number): void {
  const key = `history:${sourceId}`;
  const points = readHistory(store, sourceId);
  if (store.isNewer(key) || !isNews(points, point) || point[0] - (points.at(-1)?.[0] ?? 0) < minGapMs) return;
  store.set(key, { points: appendPoint(points, point) });
  // The two previous fields keep their histories, so that a look at another one loses nothing.
  const getLastTime = (id: string) => readHistory(store, id).at(-1)?.[0] ?? 0;
  const others = [...store.list('history:').keys()].filter((id) => id !== sourceId);
  for (const id of others.sort((a, b) => getLastTime(b) - getLastTime(a)).slice(2))
    store.remove(`history:${id}`);
}

export function readCache(store: Store, sourceId: string): Cache | undefined {
  try {
    const cache: Cache = JSON.parse(
      decodeURIComponent(store.get<{ encoded: string }>('cache')?.encoded ?? ''),
    );
    return cache.sourceId === sourceId ? cache : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps a reading for a start with no network. It is a single word, so that no merge can mix two readings. */
export function saveCache(store: Store, { sourceId, reading: whole, fetchedAt }: Cache): void {
  const reading = 'rows' in whole ? { ...whole, rows: whole.rows.slice(0, MAX_CACHED_ROWS) } : whole;
  const text = JSON.stringify(reading);
  const previous = readCache(store, sourceId);
  if (
    previous &&
    (JSON.stringify(previous.reading) === text || fetchedAt - previous.fetchedAt < CACHE_GAP_MS)
  )
    return;
  if (text.length > MAX_CACHE_LENGTH || store.isNewer('cache')) return;
  store.set('cache', { encoded: encodeURIComponent(JSON.stringify({ sourceId, reading, fetchedAt })) });
}
