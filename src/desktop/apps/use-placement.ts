import { useRef, useState } from 'preact/hooks';
import type { AppManifest } from '../../bundle/bundle.ts';
import type { Prefs } from '../../store/types.ts';
import { trackDrag } from '../../ui/drag.ts';
import { type Box, directionOf, type Size } from '../plane.ts';
import { type Edge, firstBox, fitInto, keepReachable, leastSize, resized } from './geometry.ts';
import { storedPlace, storePlace } from './window-state.ts';

interface Placement {
  box: Box;
  maximized: boolean;
  /** True on a screen so small that the window can only fill it. */
  compact: boolean;
  toggleMaximized(): void;
  /** Follows a press on the title bar, or on an edge, until it ends. */
  drag(event: PointerEvent, edge?: Edge): void;
  /** Arrow keys move the window, and resize it with Shift. */
  nudge(event: KeyboardEvent): void;
}

const KEY_STEP = 20;
/** In an area narrower or lower than this, every window fills it. */
const ROOMY: Size = { width: 600, height: 300 };

/**
 * Where a window lies in `area`, and the ways to change that. What is stored is the user's last choice, so a
 * spell on a small screen does not spoil it.
 */
export function usePlacement(prefs: Prefs, manifest: AppManifest, area: Size, others: number): Placement {
  const { slug } = manifest;
  const least = leastSize(manifest.window);
  const othersAtFirst = useRef(others).current;
  const [dragged, setDragged] = useState<Box>();
  const stored = storedPlace(prefs, slug);
  const compact = area.width < ROOMY.width || area.height < ROOMY.height;
  const maximized = compact || (stored?.maximized === true && !dragged);
  // On a desktop of another size than it was placed on, the whole window is brought into view.
  const bringIn = stored?.area === areaKey(area) ? keepReachable : fitInto;
  const resting = stored
    ? bringIn(stored.box, least, area)
    : firstBox(manifest.window, least, area, othersAtFirst);

  const changed = (from: Box, dx: number, dy: number, edge?: Edge): Box =>
    edge
      ? resized(from, edge, dx, dy, least, area)
      : keepReachable({ ...from, x: from.x + dx, y: from.y + dy }, least, area);
  const store = (box: Box, isMaximized = false): void =>
    storePlace(prefs, slug, { box, maximized: isMaximized, area: areaKey(area) });

  return {
    box: dragged ?? (maximized ? { x: 0, y: 0, ...area } : resting),
    maximized,
    compact,
    toggleMaximized() {
      if (!compact) store(resting, !maximized);
    },
    drag(press, edge) {
      if (compact) return;
      const handle = press.currentTarget as HTMLElement;
      // A maximised window shrinks back under the pointer that pulls it.
      const grabbedAt = press.clientX - handle.getBoundingClientRect().x;
      const from = maximized
        ? { ...resting, x: Math.round(grabbedAt * (1 - resting.width / area.width)), y: 0 }
        : resting;
      let box = from;
      trackDrag(press, {
        move(dx, dy) {
          box = changed(from, Math.round(dx), Math.round(dy), edge);
          setDragged(box);
        },
        end(committed) {
          if (committed) store(box);
          setDragged(undefined);
        },
      });
    },
    nudge(event) {
      const direction = directionOf(event);
      if (compact || !direction) return;
      event.preventDefault();
      store(
        changed(resting, direction.x * KEY_STEP, direction.y * KEY_STEP, event.shiftKey ? 'se' : undefined),
      );
    },
  };
}

function areaKey({ width, height }: Size): string {
  return `${width}x${height}`;
}
