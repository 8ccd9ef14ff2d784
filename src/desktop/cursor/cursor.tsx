import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';

const CursorLayer = lazy(async () => (await import('./cursor-layer.tsx')).CursorLayer);

/** The chosen cursor set's effect. Nothing more is loaded until one is chosen. */
export function Cursor({ desk }: { desk: Desk }): JSX.Element | null {
  return desk.registry.prefs.get('cursorSet') ? <CursorLayer desk={desk} /> : null;
}
