import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { DesktopContext } from '../context.ts';
import { findInstalled } from '../installed.ts';
import { useStableChildren } from '../use-stable-children.ts';
import { PreviewBar } from './preview-bar.tsx';
import { SceneView } from './scene-view.tsx';
import { startShuffle } from './shuffle.ts';
import '../../ui/base.ts';
import './wallpaper.css';

/** Shows the scene that is being previewed, or else the selected one. */
export function Wallpaper({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { registry } = desktop;
  const ref = useRef<HTMLDivElement>(null);
  const previewed = findInstalled(registry, 'scene', registry.previewedScene.value);
  const scene = previewed ?? findInstalled(registry, 'scene', registry.prefs.get('scene'));
  const children = useStableChildren(scene ? [{ id: scene.manifest.slug, scene }] : []);
  useEffect(() => startShuffle(registry), [registry]);

  return (
    <div ref={ref} class="ds-wallpaper">
      {children.map((child) =>
        child ? (
          <SceneView
            desktop={desktop}
            scene={child.item.scene}
            closing={child.removed}
            onStopped={child.release}
          />
        ) : null,
      )}
      {previewed && <PreviewBar registry={registry} scene={previewed} desktopElement={ref} />}
    </div>
  );
}
