/** Opens an address in a new tab that learns nothing of this page. Call it from the user's click. */
export function openLink(url: string): void {
  window.open(url, '_blank', 'noopener,noreferrer');
}
