import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Desk } from '../desk.ts';
import { findInstalled } from '../installed.ts';
import { useSlots } from '../slots.ts';
import { PreviewBar } from './preview-bar.tsx';
import { SceneView } from './scene-view.tsx';
import { startShuffle } from './shuffle.ts';
import '../../ui/base.ts';
import './scenery.css';

/** Shows the scene that is being previewed, or else the chosen one. */
export function Scenery({ desk }: { desk: Desk }): JSX.Element {
  const { registry } = desk;
  const ref = useRef<HTMLDivElement>(null);
  const previewed = findInstalled(registry, 'scene', registry.previewedScene.value);
  const scene = previewed ?? findInstalled(registry, 'scene', registry.prefs.get('scene'));
  const slots = useSlots(scene ? [{ id: scene.manifest.slug, scene }] : []);
  useEffect(() => startShuffle(registry), [registry]);

  return (
    <div ref={ref} class="ds-scenery">
      {slots.map((slot) =>
        slot ? (
          <SceneView desk={desk} scene={slot.item.scene} leaving={slot.leaving} onLeft={slot.release} />
        ) : null,
      )}
      {previewed && <PreviewBar registry={registry} scene={previewed} within={ref} />}
    </div>
  );
}
