import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { lazy } from '../ui/lazy.tsx';
import { Bar } from './bar.tsx';
import { Board } from './cards/board.tsx';
import type { Desk } from './desk.ts';
import { ServiceViews } from './views/service-views.tsx';
import './desktop.css';

const Scenery = lazy(async () => (await import('./wallpaper/scenery.tsx')).Scenery);
const AppLayer = lazy(async () => (await import('./apps/app-layer.tsx')).AppLayer);
const CursorLayer = lazy(async () => (await import('./cursor/cursor-layer.tsx')).CursorLayer);
const Picker = lazy(async () => (await import('./picker/picker.tsx')).Picker);
const Notices = lazy(async () => (await import('./notices.tsx')).Notices);

export function Desktop({ desk }: { desk: Desk }): JSX.Element {
  const { installed, notices } = desk.installer;
  const { safe, prefs, previewedScene } = desk.registry;
  const hasScenes = useComputed(() =>
    installed.value.some(({ manifest }) => manifest.type === 'scene'),
  ).value;
  const needsAppLayer = useComputed(() =>
    installed.value.some(
      ({ manifest: { type }, grants }) => type === 'app' || type === 'icon-set' || grants.includes('desktop'),
    ),
  ).value;
  const scenic = previewedScene.value ?? prefs.get('scene');
  return (
    <div class={`ds-desktop ${scenic ? 'ds-scenic' : ''}`}>
      {hasScenes && <Scenery desk={desk} />}
      <Bar desk={desk} />
      {(safe || notices.value.length > 0) && <Notices desk={desk} />}
      <main class="ds-stage">
        <Board desk={desk} />
        {needsAppLayer && <AppLayer desk={desk} />}
        <ServiceViews desk={desk} />
      </main>
      {prefs.get('cursorSet') ? <CursorLayer desk={desk} /> : null}
      {desk.picker.value && <Picker desk={desk} />}
    </div>
  );
}
