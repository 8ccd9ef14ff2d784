import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { CursorSetManifest } from '../../bundle/bundle.ts';
import type { Registry } from '../../registry/types.ts';
import { modals } from '../../ui/modals.ts';
import type { DesktopContext } from '../context.ts';
import { findInstalled } from '../installed.ts';
import { createTrail } from './trail.ts';
import './cursor.css';

export function CursorLayer({ desktop: { registry } }: { desktop: DesktopContext }): JSX.Element | null {
  const cursorSet = findInstalled(registry, 'cursor-set', registry.prefs.get('cursorSet'));
  const disabled = useMediaQuery('(prefers-reduced-motion: reduce), (any-hover: none) and (pointer: coarse)');
  if (!cursorSet || disabled) return null;
  return <CursorCanvas key={cursorSet.revision} registry={registry} manifest={cursorSet.manifest} />;
}

/**
 * A canvas that covers the viewport and ignores input. It is a popover, so that it can be drawn above
 * dialogs.
 */
function CursorCanvas({
  registry,
  manifest,
}: {
  registry: Registry;
  manifest: CursorSetManifest;
}): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const topDialog = modals.value.at(-1);

  useEffect(() => {
    const canvas = ref.current;
    canvas?.showPopover();
    return () => canvas?.hidePopover();
  }, [topDialog]);

  useEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    const root = canvas?.closest('.ds-root');
    if (!context || !root) return;
    const trail = createTrail(context, manifest.effects);
    const stopWatching = registry.watchPointer((pointer) => {
      const { left, right, top, bottom } = root.getBoundingClientRect();
      const inside = pointer.x >= left && pointer.x <= right && pointer.y >= top && pointer.y <= bottom;
      if (inside || modals.value.length > 0) trail.follow(pointer);
      else trail.clear();
    });
    document.documentElement.addEventListener('pointerleave', trail.clear);
    // The last drawing would be stretched with the canvas.
    addEventListener('resize', trail.clear);
    return () => {
      stopWatching();
      trail.clear();
      document.documentElement.removeEventListener('pointerleave', trail.clear);
      removeEventListener('resize', trail.clear);
    };
  }, [registry, manifest]);

  return (
    // biome-ignore lint/a11y/noAriaHiddenOnFocusable: a canvas takes no focus
    <canvas ref={ref} class="ds-cursor" data-cursor-set={manifest.slug} popover="manual" aria-hidden="true" />
  );
}

function useMediaQuery(query: string): boolean {
  const [list] = useState(() => matchMedia(query));
  const [matches, setMatches] = useState(list.matches);
  useEffect(() => {
    const update = (): void => setMatches(list.matches);
    update();
    list.addEventListener('change', update);
    return () => list.removeEventListener('change', update);
  }, [list]);
  return matches;
}
