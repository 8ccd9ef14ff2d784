export const LONG_PRESS_MS = 550;

/**
 * Returns whether a `contextmenu` event is free for the desktop's own menu. The browser's menu is kept for text
 * fields, links, media and selected text, and with Shift.
 */
export function isFreeForMenu(event: MouseEvent): boolean {
  const needsBrowserMenu = (node: EventTarget): boolean =>
    node instanceof Element && node.matches(':read-write, textarea, :any-link, video, audio, dialog');
  return !(
    event.defaultPrevented ||
    (event.shiftKey && event.button === 2) ||
    event.composedPath().some(needsBrowserMenu) ||
    getSelection()?.toString()
  );
}

/** Sends a `contextmenu` event for a long press. */
export function requestMenu(target: EventTarget | null, { clientX, clientY }: PointerEvent): void {
  target?.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true, clientX, clientY }));
}
