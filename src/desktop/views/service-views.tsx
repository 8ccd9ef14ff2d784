import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { DesktopContext } from '../context.ts';

const Fullscreen = lazy(async () => (await import('./fullscreen.tsx')).Fullscreen);
const Settings = lazy(async () => (await import('../settings/settings.tsx')).Settings);
const WireEditor = lazy(async () => (await import('../wires/editor.tsx')).WireEditor);
const Palette = lazy(async () => (await import('../palette/palette.tsx')).Palette);

/** The UI that services show on the desktop. Each component loads when it is first needed. */
export function ServiceViews({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const fullscreen = desktop.registry.fullscreenView.value;
  const settingsTarget = desktop.registry.settingsView.value;
  return (
    <>
      {desktop.wiringCardId.value && <WireEditor desktop={desktop} />}
      {fullscreen && <Fullscreen key={JSON.stringify(fullscreen)} desktop={desktop} target={fullscreen} />}
      {settingsTarget && <Settings key={settingsTarget.cardId} desktop={desktop} target={settingsTarget} />}
      {desktop.paletteOpen.value && <Palette desktop={desktop} />}
    </>
  );
}
