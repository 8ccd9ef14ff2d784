import type { ToastQueue } from './toast-queue.ts';

/**
 * Opens a URL in a new tab, with no opener or referrer. Call it from a click handler, or the browser blocks
 * it.
 */
export function openLink(url: string): void {
  window.open(url, '_blank', 'noopener,noreferrer');
}

/** Shows the address of a link that cannot be trusted, and opens it from the user's click. */
export function offerLink(toasts: ToastQueue, url: string, from?: string): void {
  toasts.show(`Open ${url}?`, { from, action: { label: 'Open', run: () => openLink(url) } });
}
