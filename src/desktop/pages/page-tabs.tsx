import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { CoreIcon } from '../../ui/core-icon.tsx';
import { lazy } from '../../ui/lazy.tsx';
import type { DesktopContext } from '../context.ts';
import { preloadEditing, trackEditingDrag, withEditing } from '../editing/load.ts';
import { onMenuRequest, watchLongPress } from '../menus/triggers.ts';
import './page-tabs.css';

const PageNameDialog = lazy(async () => (await import('./page-name-dialog.tsx')).PageNameDialog);

const MAX_FADE_WIDTH = 56;
const TAB_KEYS = ['ArrowLeft', 'ArrowRight', 'Home', 'End', 'F2', 'Delete'];

export function PageTabs({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { board } = desktop;
  const { pages } = desktop.registry.layout;
  const list = pages.list.value;
  const currentId = pages.currentId.value;
  const strip = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const node = strip.current;
    const tab = node?.querySelector<HTMLElement>('[aria-selected="true"]');
    if (!node || !tab) return;
    if (list.length > 1) node.scrollTo(tab.offsetLeft - (node.clientWidth - tab.offsetWidth) / 2, 0);
    if (list.length > 1 || node.style.maskImage) fadeEdges(node);
  }, [currentId, list, board.screen.value?.width]);

  function onKeyDown(event: KeyboardEvent, pageId: string): void {
    if (!TAB_KEYS.includes(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const tab = event.currentTarget as HTMLElement;
    withEditing(({ handleTabKey }) => handleTabKey(desktop, tab, pageId, event));
  }

  return (
    <div
      class={`ds-pages ${list.length > 1 ? 'ds-pages-several' : ''}`}
      onPointerEnter={PageNameDialog.preload}
    >
      <div
        ref={strip}
        role="tablist"
        aria-label="Pages"
        onFocusIn={preloadEditing}
        onPointerDown={watchLongPress}
        onScroll={(event) => fadeEdges(event.currentTarget)}
        onWheel={(event) => strip.current?.scrollBy(event.deltaY, 0)}
      >
        {list.map(({ id, name }) => (
          <button
            key={id}
            id={`ds-tab-${id}`}
            type="button"
            role="tab"
            title={name}
            aria-selected={id === currentId}
            aria-controls="ds-board"
            tabIndex={id === currentId ? 0 : -1}
            data-page-id={id}
            data-drop={board.dropPageId.value === id ? '' : undefined}
            onClick={() => pages.show(id)}
            onDblClick={() => {
              board.naming.value = { pageId: id };
            }}
            onKeyDown={(event) => onKeyDown(event, id)}
            onPointerDown={(event) => {
              const tab = event.currentTarget;
              // A finger scrolls the tabs instead.
              if (event.pointerType !== 'touch')
                trackEditingDrag(event, ({ dragTab }) => dragTab(desktop, tab, id));
            }}
            onContextMenu={(event) => {
              const anchor = event.currentTarget;
              onMenuRequest(() => {
                board.menu.value = { kind: 'page', id, anchor };
              })(event);
            }}
          >
            {name}
          </button>
        ))}
      </div>
      <button
        type="button"
        class="ds-button ds-button-icon ds-button-small ds-button-quiet ds-pages-add"
        aria-label="New page"
        title="New page"
        onClick={() => {
          board.naming.value = {};
        }}
      >
        <CoreIcon name="plus" size={15} />
      </button>
      <button
        type="button"
        class="ds-button ds-button-icon ds-button-small ds-button-quiet"
        aria-label="Page menu"
        aria-haspopup="menu"
        title="Page menu"
        onClick={(event) => {
          board.menu.value = { kind: 'page', id: currentId, anchor: event.currentTarget };
        }}
      >
        <CoreIcon name="more" size={16} />
      </button>
      {board.naming.value && <PageNameDialog desktop={desktop} {...board.naming.value} />}
    </div>
  );
}

/** Fades the tabs out at each edge that has more of them beyond it. */
function fadeEdges(strip: HTMLElement): void {
  const hidden = strip.scrollWidth - strip.clientWidth;
  const left = strip.matches(':dir(rtl)') ? hidden + strip.scrollLeft : strip.scrollLeft;
  const [start, end] = [left, hidden - left].map((length) => Math.min(length, MAX_FADE_WIDTH));
  strip.style.maskImage = `linear-gradient(90deg, transparent, #000 ${start}px calc(100% - ${end}px), transparent)`;
}
