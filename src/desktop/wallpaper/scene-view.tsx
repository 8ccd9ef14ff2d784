import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useImageUrl } from '../../ui/use-art.ts';
import type { Desk } from '../desk.ts';
import type { RecordOfType } from '../installed.ts';
import { stateOf } from '../running.tsx';
import { useInstance } from '../use-instance.ts';
import { informScene } from './inform-scene.ts';

interface SceneViewProps {
  desk: Desk;
  scene: RecordOfType<'scene'>;
  /** Stops the scene. `onLeft` then says that the view may go. */
  leaving: boolean;
  onLeft(): void;
}

/** As long as a scene takes to fade, in milliseconds. */
const FADE = 500;

/** The painted wallpaper, with the running scene over it. The painting is what shows if the scene fails. */
export function SceneView({
  desk: { installer, registry },
  scene,
  leaving,
  onLeft,
}: SceneViewProps): JSX.Element {
  const { slug, id, wallpaper, fallbackColor } = scene.manifest;
  const stage = useRef<HTMLDivElement>(null);
  const painting = useImageUrl(installer, scene, wallpaper);
  const instance = useInstance(stage, {
    start: (container) => registry.run({ slug, cardId: id }, container),
    stopped: leaving,
    onStopped: () => setTimeout(onLeft, FADE),
  }).value;

  useEffect(() => {
    if (instance && stage.current) return informScene(registry, instance, stage.current);
  }, [registry, instance]);

  return (
    <div
      class="ds-scene"
      data-slug={leaving ? undefined : slug}
      data-state={leaving ? undefined : stateOf(instance)}
      style={{ backgroundColor: fallbackColor }}
      aria-hidden="true"
      inert
    >
      {painting && <img src={painting} alt="" decoding="async" />}
      <div ref={stage} class="ds-scene-stage" />
    </div>
  );
}
