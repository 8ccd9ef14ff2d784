import type { Bookmark } from './bookmark.ts';
import type { Icons } from './icons.ts';

/** A group can hold thousands of bookmarks, so tiles are added this many at a time, as the user scrolls. */
const BATCH_SIZE = 120;

interface Tiles {
  /** Shows links or, if `edit` is passed, buttons that call it. */
  show(bookmarks: Bookmark[], edit?: (bookmark: Bookmark) => void): void;
  stop(): void;
}

const segmenter = new Intl.Segmenter();

function createTile(bookmark: Bookmark, icons: Icons, edit?: (bookmark: Bookmark) => void): HTMLElement {
  const [first] = segmenter.segment(bookmark.name);
  const element = document.createElement(edit ? 'button' : 'a');
  element.className = 'tile';
  element.innerHTML = '<i aria-hidden="true"></i><span dir="auto"></span>';
  element.firstElementChild?.append(first?.segment.toLocaleUpperCase() ?? '');
  element.lastElementChild?.append(bookmark.name);
  icons.attach(element.firstElementChild as HTMLElement, bookmark.url);
  element.style.setProperty('--hue', String(bookmark.hue));
  element.title = `${bookmark.name}\n${bookmark.url}`;
  if (!edit)
    return Object.assign(element, { href: bookmark.url, target: '_blank', rel: 'noopener noreferrer' });
  element.setAttribute('aria-label', `Edit ${bookmark.name}`);
  element.onclick = () => edit(bookmark);
  return element;
}

/** Draws tiles in `list`. If they do not all fit, `more` says how many are below, and scrolls to them. */
export function createTiles(list: HTMLElement, more: HTMLElement, icons: Icons): Tiles {
  let shown: Parameters<Tiles['show']> = [[]];

  function extendTo(count: number): void {
    const [bookmarks, edit] = shown;
    list.append(
      ...bookmarks.slice(list.children.length, count).map((bookmark) => createTile(bookmark, icons, edit)),
    );
  }

  function countBelow(): number {
    const bottom = list.scrollTop + list.clientHeight;
    const tiles = [...list.children] as HTMLElement[];
    const inView = tiles.filter((tile) => tile.offsetTop + tile.offsetHeight * 0.8 <= bottom);
    return shown[0].length - inView.length;
  }

  function drawMore(): void {
    // The button takes room from the list, so it is needed only if the tiles do not fit in that room too.
    more.hidden = list.scrollHeight <= list.clientHeight + more.offsetHeight + 1;
    const below = countBelow();
    more.textContent = below > 0 ? `${below.toLocaleString()} more ↓` : 'Back to top ↑';
  }

  list.onscroll = () => {
    if (list.scrollTop + 3 * list.clientHeight > list.scrollHeight)
      extendTo(list.children.length + BATCH_SIZE);
    drawMore();
  };
  more.onclick = () => {
    const rowHeight = (list.firstElementChild as HTMLElement).offsetHeight;
    const page = Math.max(1, Math.floor(list.clientHeight / rowHeight)) * rowHeight;
    list.scrollTop = countBelow() > 0 ? list.scrollTop + page : 0;
  };
  const observer = new ResizeObserver(drawMore);
  observer.observe(list.parentElement ?? list);

  return {
    show(bookmarks, edit) {
      const { scrollTop } = list;
      const count = Math.max(BATCH_SIZE, list.children.length);
      shown = [bookmarks, edit];
      icons.detachAll();
      list.replaceChildren();
      extendTo(count);
      list.scrollTop = scrollTop;
      drawMore();
    },
    stop: () => observer.disconnect(),
  };
}
