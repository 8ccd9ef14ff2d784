import { MAX_POINTS, type Point, type Series } from './series.ts';
import { createId, type Store } from './storage.ts';

export const TYPED_ID = 'typed';

/** Version 1.0.0 kept the typed values in one list. It is still read, but each new value has its own key. */
const LIST_KEY = `series:${TYPED_ID}`;

/** Returns the keys and values of the points, oldest first. */
function listPoints(store: Store): [string, Point][] {
  return [...store.list<Point>('point:')]
    .map(([id, { x, y }]): [string, Point] => [`point:${id}`, { x, y }])
    .sort(([keyA, a], [keyB, b]) => (a.x + keyA < b.x + keyB ? -1 : 1));
}

export function readTypedSeries(store: Store): Series {
  const points = [
    ...(store.get<Series>(LIST_KEY)?.points ?? []),
    ...listPoints(store).map(([, point]) => point),
  ];
  return { id: TYPED_ID, label: 'My values', unit: '', points: points.slice(-MAX_POINTS) };
}

/** Returns a function that undoes the addition. */
export function addTypedValue(store: Store, y: number): () => void {
  const points = listPoints(store);
  const time = Math.max(Date.now(), Date.parse(points.at(-1)?.[1].x ?? '') + 1 || 0);
  const key = `point:${createId()}`;
  if (!store.set(key, { x: new Date(time).toISOString(), y })) throw new Error('Storage is full');
  for (const [oldKey] of points.slice(0, -MAX_POINTS)) store.remove(oldKey);
  return () => store.remove(key);
}

/** Returns a function that undoes the removal. */
export function removeTypedSeries(store: Store): () => void {
  const removed = [...listPoints(store), [LIST_KEY, store.get<Series>(LIST_KEY)] as const];
  for (const [key] of removed) store.remove(key);
  return () => {
    for (const [key, value] of removed) if (value) store.set(key, value);
  };
}
