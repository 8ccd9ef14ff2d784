import { useRef, useState } from 'preact/hooks';
import type { AppManifest } from '../../bundle/bundle.ts';
import type { Prefs } from '../../store/types.ts';
import { trackDrag } from '../../ui/drag.ts';
import { type Box, getArrowDirection, type Size } from '../geometry.ts';
import { type Edge, fitInto, getInitialBox, getMinSize, keepReachable, resizeBox } from './geometry.ts';
import { readWindowState, writeWindowState } from './window-state.ts';

interface Placement {
  box: Box;
  maximized: boolean;
  /** True on a screen so small that the window can only fill it. */
  compact: boolean;
  toggleMaximized(): void;
  /** Starts a drag of the title bar, or of an edge if one is given. */
  startDrag(event: PointerEvent, edge?: Edge): void;
  /** Arrow keys move the window, and resize it with Shift. */
  onKeyDown(event: KeyboardEvent): void;
}

const KEY_STEP = 20;
/** In an area that is narrower or shorter than this, every window is maximised. */
const MIN_WINDOWED_AREA: Size = { width: 600, height: 300 };

/**
 * Returns a window's box in `area`, and the functions that change it. Only the user's own changes are stored,
 * so using a small screen for a while does not overwrite them.
 */
export function usePlacement(prefs: Prefs, manifest: AppManifest, area: Size, openCount: number): Placement {
  const { slug } = manifest;
  const minSize = getMinSize(manifest.window);
  const initialOpenCount = useRef(openCount).current;
  const [dragged, setDragged] = useState<Box>();
  const stored = readWindowState(prefs, slug);
  const compact = area.width < MIN_WINDOWED_AREA.width || area.height < MIN_WINDOWED_AREA.height;
  const maximized = compact || (stored?.maximized === true && !dragged);
  // If the desktop's size has changed since the window was placed, the whole window is moved into view.
  const constrain = stored?.area === formatSize(area) ? keepReachable : fitInto;
  const normalBox = stored
    ? constrain(stored.box, minSize, area)
    : getInitialBox(manifest.window, minSize, area, initialOpenCount);

  const applyDelta = (from: Box, dx: number, dy: number, edge?: Edge): Box =>
    edge
      ? resizeBox(from, edge, dx, dy, minSize, area)
      : keepReachable({ ...from, x: from.x + dx, y: from.y + dy }, minSize, area);
  const save = (box: Box, isMaximized = false): void =>
    writeWindowState(prefs, slug, { box, maximized: isMaximized, area: formatSize(area) });

  return {
    box: dragged ?? (maximized ? { x: 0, y: 0, ...area } : normalBox),
    maximized,
    compact,
    toggleMaximized() {
      if (!compact) save(normalBox, !maximized);
    },
    startDrag(press, edge) {
      if (compact) return;
      const handle = press.currentTarget as HTMLElement;
      // Dragging a maximised window restores it under the pointer.
      const grabbedAt = press.clientX - handle.getBoundingClientRect().x;
      const from = maximized
        ? { ...normalBox, x: Math.round(grabbedAt * (1 - normalBox.width / area.width)), y: 0 }
        : normalBox;
      let box = from;
      trackDrag(press, {
        move(dx, dy) {
          box = applyDelta(from, Math.round(dx), Math.round(dy), edge);
          setDragged(box);
        },
        end(committed) {
          if (committed) save(box);
          setDragged(undefined);
        },
      });
    },
    onKeyDown(event) {
      const direction = getArrowDirection(event);
      if (compact || !direction) return;
      event.preventDefault();
      save(
        applyDelta(
          normalBox,
          direction.x * KEY_STEP,
          direction.y * KEY_STEP,
          event.shiftKey ? 'se' : undefined,
        ),
      );
    },
  };
}

function formatSize({ width, height }: Size): string {
  return `${width}x${height}`;
}
