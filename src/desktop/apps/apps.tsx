import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';

const AppLayer = lazy(async () => (await import('./app-layer.tsx')).AppLayer);

/** Desktop icons, windows and the dock. Nothing more is loaded until something installed can use them. */
export function Apps({ desk }: { desk: Desk }): JSX.Element | null {
  const wanted = desk.registry.installed.value.some(
    ({ manifest: { type }, grants }) => type === 'app' || type === 'icon-set' || grants.includes('desktop'),
  );
  return wanted ? <AppLayer desk={desk} /> : null;
}
