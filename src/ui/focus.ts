/**
 * Focuses an element without scrolling. A frame is focused through its window: after `focus()` on the element,
 * Chromium keeps it as `activeElement` even when the user clicks into another frame.
 */
export function focusElement(element: Element | null | undefined): void {
  if (element instanceof HTMLIFrameElement) {
    element.blur();
    // A wrapper frame holds the sandbox.
    (element.contentDocument?.querySelector('iframe') ?? element).contentWindow?.focus();
  } else if (element instanceof HTMLElement) element.focus({ preventScroll: true });
}
