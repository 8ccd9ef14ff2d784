import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';

const Fullscreen = lazy(async () => (await import('./fullscreen.tsx')).Fullscreen);
const Settings = lazy(async () => (await import('../settings/settings.tsx')).Settings);
const Wires = lazy(async () => (await import('../wires/wires.tsx')).Wires);
const Palette = lazy(async () => (await import('../palette/palette.tsx')).Palette);

/** What the services show on the desktop. Each loads when it is first needed. */
export function ServiceViews({ desk }: { desk: Desk }): JSX.Element {
  const { layout, widgets } = desk.registry;
  const fullscreen = desk.registry.fullscreenView.value;
  const settingsOf = desk.registry.settingsView.value;
  const hasOutputs = widgets.value.some(
    ({ id, record }) =>
      record?.manifest.type === 'widget' && record.manifest.outputs[0] && layout.enabled.value.includes(id),
  );
  return (
    <>
      {(hasOutputs || desk.wiring.value) && <Wires desk={desk} />}
      {fullscreen && <Fullscreen key={JSON.stringify(fullscreen)} desk={desk} target={fullscreen} />}
      {settingsOf && <Settings key={settingsOf.cardId} desk={desk} target={settingsOf} />}
      {desk.palette.value && <Palette desk={desk} />}
    </>
  );
}
