interface DragHandlers {
  /** `dx` and `dy` are measured from the press. */
  move(dx: number, dy: number, event: PointerEvent): void;
  /** Called only if `move` was. `committed` is false after Escape, or if the browser took the pointer. */
  end(committed: boolean): void;
}

/** A press that travels less than this many pixels is a click. */
const THRESHOLD = 4;

/** Follows a mouse, pen or finger from its `pointerdown`. The handle needs `touch-action: none`. */
export function trackDrag(press: PointerEvent, { move, end }: DragHandlers): void {
  if (press.button !== 0 || !press.isPrimary) return;
  const handle = press.currentTarget as HTMLElement;
  const root = handle.closest('.ds-root');
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let moved = false;

  const finish = (committed: boolean): void => {
    listening.abort();
    root?.removeAttribute('data-dragging');
    if (moved) end(committed);
  };
  const follow = (type: 'pointermove' | 'pointerup' | 'pointercancel', run: (event: PointerEvent) => void) =>
    window.addEventListener(type, (event) => event.pointerId === press.pointerId && run(event), options);

  handle.setPointerCapture(press.pointerId);
  // Capture does not always hold over a frame in another process, so frames let the pointer through.
  root?.setAttribute('data-dragging', '');
  follow('pointermove', (event) => {
    const dx = event.clientX - press.clientX;
    const dy = event.clientY - press.clientY;
    moved ||= Math.hypot(dx, dy) >= THRESHOLD;
    if (moved) move(dx, dy, event);
  });
  follow('pointerup', () => finish(true));
  follow('pointercancel', () => finish(false));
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
