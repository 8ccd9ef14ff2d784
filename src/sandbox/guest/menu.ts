import { isFreeForMenu, LONG_PRESS_MS, requestMenu } from '../../common/context-menu.ts';
import type { Guest } from './guest.ts';

/** A finger that travels further than this is dragging. */
const MAX_PRESS_DISTANCE = 10;

/** Asks the page for the card's menu on a right-click, a long press or the menu key that the widget leaves alone. */
export function relayMenuRequests(guest: Guest): void {
  let press: PointerEvent | undefined;

  function send(event: MouseEvent): void {
    if (!isFreeForMenu(event)) return;
    event.preventDefault();
    // The page accepts the request only from the frame that has the focus, which a finger does not give it.
    focus();
    guest.post({ type: 'menu', x: event.x, y: event.y });
  }
  // The listener is added again for each event, so that it runs after the widget's own listeners on the window.
  function listenLast(): void {
    press = undefined;
    removeEventListener('contextmenu', send);
    addEventListener('contextmenu', send);
  }
  guest.listen('contextmenu', listenLast, true);

  // Safari on iOS sends no `contextmenu`, and counts a touch as a user action only once the finger is lifted.
  guest.listen('pointerdown', (event) => {
    const isControl =
      event.defaultPrevented || (event.target as Element).closest('button, input, label, canvas');
    press = event.pointerType === 'touch' && !isControl ? event : undefined;
  });
  guest.listen('pointerup', (event) => {
    const isLong = press && event.timeStamp - press.timeStamp >= LONG_PRESS_MS;
    const isStill = press && Math.hypot(event.x - press.x, event.y - press.y) < MAX_PRESS_DISTANCE;
    press = undefined;
    if (isLong && isStill) requestMenu(event.target, event);
  });
}
