import type { JSX } from 'preact';
import { Icon, type IconName } from '../../ui/icon.tsx';
import type { MenuItem } from '../../ui/menu.tsx';
import type { DesktopContext } from '../context.ts';
import { tidyUp } from '../editing/card-edits.ts';
import { getNextStep, redo, undo } from '../editing/history.ts';

export type Group = (MenuItem | false | undefined)[];

export const PAGE_PATH =
  'M5 4h14a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2ZM3 9h18M10 4v5';
const UNDO_PATH = 'M8 5 4 9l4 4M4 9h10.5a5 5 0 0 1 0 10H10';
const REDO_PATH = 'm16 5 4 4-4 4m4-4H9.5a5 5 0 0 0 0 10H14';

export const renderIcon = (name: IconName): JSX.Element => <Icon name={name} size={16} />;
export const renderPathIcon = (path: string): JSX.Element => <Icon path={path} size={16} />;

/** With `cardId`, that card moves to the new page. */
export function getNewPageItem({ board }: DesktopContext, cardId?: string): MenuItem {
  return {
    label: 'New page',
    icon: cardId ? renderIcon('plus') : renderPathIcon(PAGE_PATH),
    run() {
      board.naming.value = { cardId };
    },
  };
}

export function getTidyItem(desktop: DesktopContext): MenuItem {
  return {
    label: 'Tidy up',
    icon: renderIcon('widgets'),
    disabled: !desktop.board.getArrangement()?.cards.length,
    run: () => tidyUp(desktop),
  };
}

export function getHistoryItems(desktop: DesktopContext): Group {
  const [done, undone] = [getNextStep(desktop, 'done'), getNextStep(desktop, 'undone')];
  return [
    {
      label: done ? `Undo ${done.label}` : 'Undo',
      icon: renderPathIcon(UNDO_PATH),
      disabled: !done,
      run: () => undo(desktop),
    },
    undone && { label: `Redo ${undone.label}`, icon: renderPathIcon(REDO_PATH), run: () => redo(desktop) },
  ];
}
