import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { lazy } from '../ui/lazy.tsx';
import { useServerLinks } from './account/use-server-links.ts';
import { Bar } from './bar.tsx';
import { Board } from './cards/board.tsx';
import type { DesktopContext } from './context.ts';
import { PickerLauncher } from './picker/launcher.tsx';
import { ServiceViews } from './views/service-views.tsx';
import { Backdrop } from './wallpaper/backdrop.tsx';
import { getWallpaperId, PHOTO_ID } from './wallpaper/still-pref.ts';
import './desktop.css';

const Wallpaper = lazy(async () => (await import('./wallpaper/wallpaper.tsx')).Wallpaper);
const AppLayer = lazy(async () => (await import('./apps/app-layer.tsx')).AppLayer);
const CursorLayer = lazy(async () => (await import('./cursor/cursor-layer.tsx')).CursorLayer);
const SettingsWindow = lazy(
  async () => (await import('./settings-window/settings-window.tsx')).SettingsWindow,
);
const ServerDialogs = lazy(async () => (await import('./account/server-dialogs.tsx')).ServerDialogs);
const ConnectorLayer = lazy(async () => (await import('./connectors/connector-layer.tsx')).ConnectorLayer);
const Notices = lazy(async () => (await import('./notices.tsx')).Notices);

export function Desktop({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { installed, notices } = desktop.installer;
  const { safe, prefs, previewedScene } = desktop.registry;
  const hasScenes = useComputed(() =>
    installed.value.some(({ manifest }) => manifest.type === 'scene'),
  ).value;
  const needsAppLayer = useComputed(() =>
    installed.value.some(({ manifest: { type }, grants }) => type === 'app' || grants.includes('desktop')),
  ).value;
  const hasConnectors = useComputed(() =>
    installed.value.some(({ manifest }) => 'connector' in manifest),
  ).value;
  const needsReview = useComputed(() => installed.value.some((record) => record.needsReview)).value;
  const activeScene = previewedScene.value ?? prefs.get('scene');
  const hasPhoto = getWallpaperId(desktop.registry) === PHOTO_ID;
  useServerLinks(desktop);
  return (
    <div class={`ds-desktop ${activeScene || hasPhoto ? 'ds-has-scene' : ''}`}>
      <Backdrop registry={desktop.registry} />
      {hasScenes && <Wallpaper desktop={desktop} />}
      <Bar desktop={desktop} />
      {(safe || needsReview || notices.value.length > 0) && <Notices desktop={desktop} />}
      <main class="ds-stage">
        <Board desktop={desktop} />
        {needsAppLayer && <AppLayer desktop={desktop} />}
        <ServiceViews desktop={desktop} />
      </main>
      {prefs.get('cursorSet') ? <CursorLayer desktop={desktop} /> : null}
      {desktop.pickerOpen.value && <PickerLauncher desktop={desktop} />}
      {desktop.settingsSection.value && <SettingsWindow desktop={desktop} />}
      {hasConnectors && <ConnectorLayer desktop={desktop} />}
      {desktop.serverDialog.value && <ServerDialogs desktop={desktop} />}
    </div>
  );
}
