import { isFreeForMenu, LONG_PRESS_MS, requestMenu } from '../../common/context-menu.ts';
import type { Point } from '../geometry.ts';

/** Returns a `contextmenu` handler that opens one of the desktop's menus in place of the browser's. */
export function onMenuRequest(open: (at: Point) => void): (event: MouseEvent) => void {
  return (event) => {
    if (!isFreeForMenu(event)) return;
    event.preventDefault();
    open({ x: event.clientX, y: event.clientY });
  };
}

/** Turns a long press into a `contextmenu` event, which Safari on iOS does not send. */
export function watchLongPress(press: PointerEvent): void {
  if (press.pointerType !== 'touch') return;
  const controller = new AbortController();
  // An event forgets a target in a shadow root once it has been dispatched.
  const timer = setTimeout(requestMenu, LONG_PRESS_MS, press.target, press);
  function cancel(): void {
    clearTimeout(timer);
    controller.abort();
  }
  // A finger that starts to scroll sends `pointercancel`.
  for (const type of ['pointerup', 'pointercancel', 'contextmenu']) {
    window.addEventListener(type, cancel, { capture: true, signal: controller.signal });
  }
}
