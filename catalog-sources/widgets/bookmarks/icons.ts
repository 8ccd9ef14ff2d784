/** Puts sites' icons on the tiles that are in view. Fetched icons are kept only in memory. */
import type { PortableMount } from 'deskshop';
import { type Icon, loadIcon } from './icon-image.ts';
import { readImportedIcon } from './imported-icons.ts';
import type { Store } from './storage.ts';

export interface Icons {
  /** Shows the icon of `url` in place of a tile's letter: now if it is known, or else once the tile is in view. */
  attach(letter: HTMLElement, url: string): void;
  /** Forgets the tiles, before they are drawn again. */
  detachAll(): void;
  /** Looks again for the icons that were not found, after the settings or the imported icons have changed. */
  retry(): void;
  stop(): void;
}

export function createIcons(ctx: Parameters<PortableMount>[1], store: Store, list: HTMLElement): Icons {
  /** Icons are looked for once for each origin. */
  const found = new Map<string, Icon>();
  const searched = new Set<string>();
  /** The server's icon, `null` if the site has none, or else the code of the error. */
  const replies = new Map<string, Promise<Icon | null | string>>();
  const waiting = new Map<Element, string>();
  const inView = new Set<Element>();
  let isDenied = false;

  async function askServer(origin: string): Promise<Icon | null | string> {
    if (!ctx.fetchIcon) return 'not_available';
    try {
      const src = await ctx.fetchIcon(origin);
      return (src && (await loadIcon(src))) || null;
    } catch (error) {
      return (error as { code?: string }).code ?? 'request_failed';
    }
  }

  async function findIcon(origin: string): Promise<Icon | undefined> {
    if (!replies.has(origin)) replies.set(origin, askServer(origin));
    const reply = await replies.get(origin);
    if (reply && typeof reply === 'object') return reply;
    isDenied ||= reply === 'permission_denied';
    if (isDenied) return undefined;
    const imported = readImportedIcon(store, origin);
    const icon = imported ? await loadIcon(imported) : undefined;
    const mayLoad = reply === 'not_available' && ctx.settings?.get().loadDirectly === true;
    return icon ?? (mayLoad ? loadIcon(`${origin}/favicon.ico`) : undefined);
  }

  function show(letter: Element, { image, look }: Icon): void {
    const copy = image.cloneNode() as HTMLImageElement;
    copy.style.setProperty('--size', `${image.naturalWidth || 64}px`);
    letter.setAttribute('data-look', look);
    letter.replaceChildren(copy);
    observer.unobserve(letter);
    waiting.delete(letter);
  }

  async function search(origin: string): Promise<void> {
    searched.add(origin);
    const icon = await findIcon(origin);
    if (!icon) return;
    found.set(origin, icon);
    for (const [letter, other] of waiting) if (other === origin) show(letter, icon);
  }

  function searchInView(): void {
    if (isDenied || ctx.visible?.get() === false) return;
    for (const letter of inView) {
      const origin = waiting.get(letter);
      if (origin && !searched.has(origin)) void search(origin);
    }
  }

  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting) inView.add(target);
        else inView.delete(target);
      }
      searchInView();
    },
    { root: list },
  );

  // The server may be back, or the user may have signed in, by the time that the card is seen again.
  const stopWatching = ctx.visible?.onChange(async (isVisible) => {
    if (!isVisible) return;
    for (const [origin, reply] of [...replies]) {
      if (typeof (await reply) !== 'string' || found.has(origin)) continue;
      replies.delete(origin);
      searched.delete(origin);
    }
    searchInView();
  });

  function detachAll(): void {
    observer.disconnect();
    waiting.clear();
    inView.clear();
  }

  return {
    attach(letter, url) {
      if (ctx.settings?.get().icons === false) return;
      const { origin } = new URL(url);
      const icon = found.get(origin);
      if (icon) return show(letter, icon);
      waiting.set(letter, origin);
      observer.observe(letter);
    },
    detachAll,
    retry: () => searched.clear(),
    stop() {
      detachAll();
      stopWatching?.();
    },
  };
}
