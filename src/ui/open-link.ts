/**
 * Opens a URL in a new tab, with no opener or referrer. Call it from a click handler, or the browser blocks
 * it.
 */
export function openLink(url: string): void {
  window.open(url, '_blank', 'noopener,noreferrer');
}
