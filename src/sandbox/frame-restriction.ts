let restricted = false;

export function areFramesRestricted(): boolean {
  return restricted;
}

/**
 * Lets the page's frames load nothing but the wrapper, so that a sandbox with no network needs no wrapper of its
 * own, and is about a quarter cheaper. It binds the page's own frames too, and lasts until the page is reloaded.
 */
export function restrictPageFrames(wrapperUrl: string): void {
  if (restricted) return;
  const { origin, pathname } = new URL(wrapperUrl, document.baseURI);
  // A policy cannot name an IPv6 address, and these two marks would end the directive.
  if (origin.includes('[')) return;
  const content = `frame-src ${origin}${pathname.replace(/[;,]/g, encodeURIComponent)}`;
  document.head.append(
    Object.assign(document.createElement('meta'), { httpEquiv: 'Content-Security-Policy', content }),
  );
  restricted = true;
}
