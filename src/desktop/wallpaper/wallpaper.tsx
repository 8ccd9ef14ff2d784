import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';

const Scenery = lazy(async () => (await import('./scenery.tsx')).Scenery);

/** The chosen scene, if there is one. Nothing more is loaded until a scene is installed. */
export function Wallpaper({ desk }: { desk: Desk }): JSX.Element | null {
  const hasScene = desk.registry.installed.value.some(({ manifest }) => manifest.type === 'scene');
  return hasScene ? <Scenery desk={desk} /> : null;
}
