import type { JSX } from 'preact';
import { lazy } from '../ui/lazy.tsx';
import { Apps } from './apps/apps.tsx';
import { Bar } from './bar.tsx';
import { Board } from './cards/board.tsx';
import { Cursor } from './cursor/cursor.tsx';
import type { Desk } from './desk.ts';
import { ServiceViews } from './views/service-views.tsx';
import { Wallpaper } from './wallpaper/wallpaper.tsx';
import './desktop.css';

const Picker = lazy(async () => (await import('./picker/picker.tsx')).Picker);
const Notices = lazy(async () => (await import('./notices.tsx')).Notices);

export function Desktop({ desk }: { desk: Desk }): JSX.Element {
  const { safe, notices, prefs, previewedScene } = desk.registry;
  const scenic = previewedScene.value ?? prefs.get('scene');
  return (
    <div class={`ds-desktop ${scenic ? 'ds-scenic' : ''}`}>
      <Wallpaper desk={desk} />
      <Bar desk={desk} />
      {(safe || notices.value.length > 0) && <Notices desk={desk} />}
      <main class="ds-stage">
        <Board desk={desk} />
        <Apps desk={desk} />
        <ServiceViews desk={desk} />
      </main>
      <Cursor desk={desk} />
      {desk.picker.value && <Picker desk={desk} />}
    </div>
  );
}
