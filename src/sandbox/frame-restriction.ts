let restricted = false;

export function areFramesRestricted(): boolean {
  return restricted;
}

/**
 * Blocks every frame URL in the page except the wrapper's. A sandbox with no network permission then needs no
 * wrapper, which makes it about a quarter cheaper. The policy also applies to the page's own frames, and
 * lasts until the page is reloaded.
 */
export function restrictPageFrames(wrapperUrl: string): void {
  if (restricted) return;
  const { origin, pathname } = new URL(wrapperUrl, document.baseURI);
  // A policy cannot contain an IPv6 address. Below, `;` and `,` are escaped because they would end the
  // directive.
  if (origin.includes('[')) return;
  const content = `frame-src ${origin}${pathname.replace(/[;,]/g, encodeURIComponent)}`;
  document.head.append(
    Object.assign(document.createElement('meta'), { httpEquiv: 'Content-Security-Policy', content }),
  );
  restricted = true;
}
