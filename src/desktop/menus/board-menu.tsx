import type { JSX } from 'preact';
import { Menu } from '../../ui/menu.tsx';
import type { OpenMenu } from '../cards/board-state.ts';
import type { DesktopContext } from '../context.ts';
import { deletePage, movePage } from '../editing/page-edits.ts';
import { CardMenu } from './card-menu.tsx';
import {
  type Group,
  getHistoryItems,
  getNewPageItem,
  getTidyItem,
  PAGE_PATH,
  renderIcon,
  renderPathIcon,
} from './items.tsx';

const PENCIL_PATH = 'M4 20l1-4.5L16 4.5a2 2 0 0 1 3 0l.5.5a2 2 0 0 1 0 3L8.5 19Zm10-13.5L17.5 10';
const PICTURE_PATH =
  'M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2Zm-2 11 5-5 7 8m-2.5-3 3-3 5.5 5M16 9h.01';

/** The open menu of a card, a page's tab or the desktop. */
export function BoardMenu({ desktop, menu }: { desktop: DesktopContext; menu: OpenMenu }): JSX.Element {
  const close = (): void => {
    desktop.board.menu.value = undefined;
  };
  if (menu.kind === 'card') return <CardMenu key={menu.id} desktop={desktop} {...menu} onClose={close} />;
  const { anchor, at } = menu;
  const page = desktop.registry.layout.pages.list.value.find(
    ({ id }) => menu.kind === 'page' && id === menu.id,
  );
  return (
    <Menu
      anchor={anchor}
      at={at}
      label={page?.name ?? 'Desktop'}
      groups={page ? getPageGroups(desktop, page.id, anchor) : getDesktopGroups(desktop)}
      onClose={close}
    />
  );
}

function getDesktopGroups(desktop: DesktopContext): Group[] {
  const openSettings = (): void => {
    desktop.settingsSection.value = 'appearance';
  };
  return [
    [
      {
        label: 'Add widget',
        icon: renderIcon('plus'),
        run() {
          desktop.pickerOpen.value = true;
        },
      },
      getNewPageItem(desktop),
      getTidyItem(desktop),
    ],
    getHistoryItems(desktop),
    [
      { label: 'Change wallpaper', icon: renderPathIcon(PICTURE_PATH), run: openSettings },
      { label: 'Settings', icon: renderIcon('settings'), run: openSettings },
      { label: 'Shop', icon: renderIcon('bag'), run: () => desktop.openShop() },
    ],
  ];
}

function getPageGroups(desktop: DesktopContext, pageId: string, anchor: HTMLElement): Group[] {
  const { list, currentId, show } = desktop.registry.layout.pages;
  const index = list.value.findIndex(({ id }) => id === pageId);
  const left = anchor.matches(':dir(rtl)') ? 1 : -1;
  const strip = anchor.closest('.ds-pages')?.querySelector('[role="tablist"]');
  const hasHiddenTabs = !!strip && strip.scrollWidth > strip.clientWidth;
  return [
    [
      {
        label: 'Rename',
        icon: renderPathIcon(PENCIL_PATH),
        run() {
          desktop.board.naming.value = { pageId };
        },
      },
      list.value[index + left] && {
        label: 'Move left',
        icon: renderIcon('back'),
        run: () => movePage(desktop, pageId, left),
      },
      list.value[index - left] && {
        label: 'Move right',
        icon: renderIcon('forward'),
        run: () => movePage(desktop, pageId, -left),
      },
      pageId === currentId.value && getTidyItem(desktop),
    ],
    getHistoryItems(desktop),
    [
      getNewPageItem(desktop),
      list.value.length > 1 && {
        label: 'Delete page',
        icon: renderIcon('trash'),
        danger: true,
        run: () => deletePage(desktop, pageId),
      },
    ],
    list.value.map(
      ({ id, name }) =>
        hasHiddenTabs &&
        id !== currentId.value && {
          label: `Go to ${name}`,
          icon: renderPathIcon(PAGE_PATH),
          run: () => show(id),
        },
    ),
  ];
}
