export interface DragHandlers {
  /** `dx` and `dy` are measured from the press. */
  move(dx: number, dy: number, event: PointerEvent): void;
  /** Called only if `move` was called. `committed` is false after Escape or `pointercancel`. */
  end(committed: boolean): void;
}

/** A press that travels less than this many pixels is a click. */
const DRAG_THRESHOLD = 4;

/** Follows a mouse, pen or finger from its `pointerdown`. The handle needs `touch-action: none`. */
export function trackDrag(press: PointerEvent, { move, end }: DragHandlers): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const handle = press.currentTarget as HTMLElement;
  const root = handle.closest('.ds-root');
  const controller = new AbortController();
  const options = { signal: controller.signal, capture: true };
  let moved = false;

  const finish = (committed: boolean): void => {
    controller.abort();
    root?.removeAttribute('data-dragging');
    if (moved) end(committed);
  };
  const onPointerEvent = (
    type: 'pointermove' | 'pointerup' | 'pointercancel',
    run: (event: PointerEvent) => void,
  ): void =>
    window.addEventListener(
      type,
      (event) => {
        if (event.pointerId === press.pointerId) run(event);
      },
      options,
    );

  handle.setPointerCapture(press.pointerId);
  // Pointer capture is unreliable over a frame in another process, so this attribute makes frames ignore the
  // pointer.
  root?.setAttribute('data-dragging', '');
  onPointerEvent('pointermove', (event) => {
    const dx = event.clientX - press.clientX;
    const dy = event.clientY - press.clientY;
    moved ||= Math.hypot(dx, dy) >= DRAG_THRESHOLD;
    if (moved) move(dx, dy, event);
  });
  onPointerEvent('pointerup', () => finish(true));
  onPointerEvent('pointercancel', () => finish(false));
  window.addEventListener(
    'keydown',
    (event) => {
      if (event.key !== 'Escape') return;
      event.stopPropagation();
      finish(false);
    },
    options,
  );
}
