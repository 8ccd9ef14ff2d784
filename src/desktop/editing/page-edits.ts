import { formatCount } from '../../common/format-count.ts';
import type { DragHandlers } from '../../ui/drag.ts';
import type { DesktopContext } from '../context.ts';
import { getArrowDirection } from '../geometry.ts';
import { perform } from './history.ts';

/** Moves a page by `offset` places, if there are that many. */
export function movePage(desktop: DesktopContext, pageId: string, offset: number): void {
  const { pages } = desktop.registry.layout;
  const list = pages.list.value;
  const from = list.findIndex(({ id }) => id === pageId);
  const [page, to] = [list[from], from + offset];
  if (!page || offset === 0 || !list[to]) return;
  const others = list.toSpliced(from, 1);
  perform(desktop, {
    label: `move ${page.name}`,
    pageId: pages.currentId.value,
    apply() {
      pages.move(pageId, others[to]?.id);
      return [() => pages.move(pageId, others[from]?.id)];
    },
  });
  desktop.board.announcement.value = `${page.name} is page ${to + 1} of ${list.length}.`;
}

export function deletePage(desktop: DesktopContext, pageId: string): void {
  const { pages } = desktop.registry.layout;
  const page = pages.list.value.find(({ id }) => id === pageId);
  if (!page || pages.list.value.length < 2) return;
  const cardCount = desktop.board.cards.value.filter((card) => card.pageId === pageId).length;
  perform(desktop, {
    label: `delete ${page.name}`,
    toast: `${page.name} deleted${cardCount > 0 ? `, with ${formatCount(cardCount, 'card')}` : ''}`,
    pageId,
    apply: () => [pages.remove(pageId)],
  });
  desktop.board.element.current?.focus({ preventScroll: true });
}

/** Arrow keys, Home and End switch pages. With Shift, arrow keys move the page. F2 renames it, and Delete deletes it. */
export function handleTabKey(
  desktop: DesktopContext,
  tab: HTMLElement,
  pageId: string,
  event: KeyboardEvent,
): void {
  const { pages } = desktop.registry.layout;
  const list = pages.list.value;
  const index = list.findIndex(({ id }) => id === pageId);
  const offset = (getArrowDirection(event)?.x ?? 0) * (tab.matches(':dir(rtl)') ? -1 : 1);
  if (event.key === 'F2') desktop.board.naming.value = { pageId };
  else if (event.key === 'Delete') deletePage(desktop, pageId);
  else if (offset && event.shiftKey) {
    movePage(desktop, pageId, offset);
    // A button loses the focus when its DOM node is moved.
    requestAnimationFrame(() => tab.focus());
  } else {
    const next = { Home: 0, End: list.length - 1 }[event.key] ?? (index + offset + list.length) % list.length;
    pages.show(list[next]?.id ?? pageId);
    (tab.parentElement?.children[next] as HTMLElement | undefined)?.focus();
  }
}

/** Drags a page's tab along the others, which slide aside. */
export function dragTab(desktop: DesktopContext, tab: HTMLElement, pageId: string): DragHandlers {
  const tabs = [...(tab.parentElement?.children ?? [])] as HTMLElement[];
  const rects = tabs.map((each) => each.getBoundingClientRect());
  const from = tabs.indexOf(tab);
  const own = tab.getBoundingClientRect();
  let offset = 0;
  return {
    move(dx) {
      offset = 0;
      for (const [index, { x, width }] of rects.entries()) {
        // The side is taken from the screen, because a right-to-left page reverses the tabs.
        const side = Math.sign(x - own.x);
        const leadingEdge = (side > 0 ? own.right : own.left) + dx;
        const isPassed = (leadingEdge - (x + width / 2)) * side > 0;
        if (isPassed) offset += Math.sign(index - from);
        tabs[index]?.style.setProperty(
          'translate',
          `${index === from ? dx : isPassed ? -side * own.width : 0}px`,
        );
      }
    },
    end(committed) {
      for (const each of tabs) each.style.removeProperty('translate');
      if (committed) movePage(desktop, pageId, offset);
    },
  };
}
