import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { CursorSetManifest } from '../../bundle/bundle.ts';
import type { Registry } from '../../registry/types.ts';
import { modals } from '../../ui/modals.ts';
import type { Desk } from '../desk.ts';
import { findInstalled } from '../installed.ts';
import { createTrail } from './trail.ts';
import './cursor.css';

export function CursorLayer({ desk: { registry } }: { desk: Desk }): JSX.Element | null {
  const set = findInstalled(registry, 'cursor-set', registry.prefs.get('cursorSet'));
  const unwanted = useMediaQuery('(prefers-reduced-motion: reduce), (any-hover: none) and (pointer: coarse)');
  if (!set || unwanted) return null;
  return <Effect key={set.revision} registry={registry} manifest={set.manifest} />;
}

/** A canvas over the whole viewport that takes no input. As a popover, it can lie above dialogs. */
function Effect({ registry, manifest }: { registry: Registry; manifest: CursorSetManifest }): JSX.Element {
  const ref = useRef<HTMLCanvasElement>(null);
  const topDialog = modals.value.at(-1);

  useEffect(() => {
    const canvas = ref.current;
    canvas?.showPopover();
    return () => canvas?.hidePopover();
  }, [topDialog]);

  useEffect(() => {
    const canvas = ref.current;
    const pen = canvas?.getContext('2d');
    const root = canvas?.closest('.ds-root');
    if (!pen || !root) return;
    const trail = createTrail(pen, manifest.effects);
    const stopWatching = registry.watchPointer((pointer) => {
      const { left, right, top, bottom } = root.getBoundingClientRect();
      const inside = pointer.x >= left && pointer.x <= right && pointer.y >= top && pointer.y <= bottom;
      if (inside || modals.value.length > 0) trail.follow(pointer);
      else trail.clear();
    });
    document.documentElement.addEventListener('pointerleave', trail.clear);
    return () => {
      stopWatching();
      trail.clear();
      document.documentElement.removeEventListener('pointerleave', trail.clear);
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
