import type { IconName } from '../../ui/icon.tsx';
import type { DesktopContext } from '../context.ts';
import { tidyUp } from '../editing/card-edits.ts';
import { getNextStep, redo, undo } from '../editing/history.ts';
import { deletePage } from '../editing/page-edits.ts';

interface LayoutAction {
  title: string;
  group: string;
  icon: IconName;
  keywords?: string;
  searchOnly?: boolean;
  run(): void;
}

/** Returns the palette's actions for pages and for arranging cards. Reactive. */
export function getLayoutActions(desktop: DesktopContext): LayoutAction[] {
  const { board } = desktop;
  const { pages } = desktop.registry.layout;
  const [list, pageId] = [pages.list.value, pages.currentId.value];
  const [done, undone] = [getNextStep(desktop, 'done'), getNextStep(desktop, 'undone')];
  const page = { group: 'Page', searchOnly: true };
  const layout = { group: 'Desktop', searchOnly: true, keywords: 'layout arrange cards' };
  const askForName = (naming: { pageId?: string }) => (): void => {
    board.naming.value = naming;
  };
  const actions: (LayoutAction | false | undefined)[] = [
    ...list.map(
      ({ id, name }): LayoutAction | false =>
        id !== pageId && {
          title: `Go to ${name}`,
          group: 'Page',
          icon: 'forward',
          keywords: 'page switch',
          run: () => pages.show(id),
        },
    ),
    { ...page, title: 'New page…', icon: 'plus', keywords: 'add tab', run: askForName({}) },
    { ...page, title: 'Rename this page…', icon: 'settings', run: askForName({ pageId }) },
    list.length > 1 && {
      ...page,
      title: 'Delete this page',
      icon: 'trash',
      run: () => deletePage(desktop, pageId),
    },
    { ...layout, title: 'Tidy up', icon: 'widgets', run: () => tidyUp(desktop) },
    done && { ...layout, title: `Undo ${done.label}`, icon: 'back', run: () => undo(desktop) },
    undone && { ...layout, title: `Redo ${undone.label}`, icon: 'forward', run: () => redo(desktop) },
  ];
  return actions.filter((action) => !!action);
}
