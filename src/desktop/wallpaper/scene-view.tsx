import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import type { RecordOfType } from '../installed.ts';
import { getStatus } from '../instance-status.tsx';
import { useInstance } from '../use-instance.ts';
import { startSceneUpdates } from './scene-updates.ts';

interface SceneViewProps {
  desktop: DesktopContext;
  scene: RecordOfType<'scene'>;
  /** Stops the scene. `onStopped` is called once the view can be unmounted. */
  closing: boolean;
  onStopped(): void;
}

/** The duration of a scene's fade in `wallpaper.css`. */
const FADE_MS = 500;

/** The scene's static image, with the running scene over it. The image stays visible if the scene fails. */
export function SceneView({
  desktop: { installer, registry },
  scene,
  closing,
  onStopped,
}: SceneViewProps): JSX.Element {
  const { slug, id, wallpaper, fallbackColor } = scene.manifest;
  const stage = useRef<HTMLDivElement>(null);
  const imageUrl = useImageUrl(installer, scene, wallpaper);
  const instance = useInstance(stage, {
    start: (container) => registry.run({ slug, cardId: id }, container),
    stopped: closing,
    onStopped: () => setTimeout(onStopped, FADE_MS),
  }).value;

  useEffect(() => {
    if (instance && stage.current) return startSceneUpdates(registry, instance, stage.current);
  }, [registry, instance]);

  return (
    <div
      class="ds-scene"
      data-slug={closing ? undefined : slug}
      data-state={closing ? undefined : getStatus(instance)}
      style={{ backgroundColor: fallbackColor }}
      aria-hidden="true"
      inert
    >
      {imageUrl && <img src={imageUrl} alt="" decoding="async" />}
      <div ref={stage} class="ds-scene-stage" />
    </div>
  );
}
