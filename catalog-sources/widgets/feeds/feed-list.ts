/** The fullscreen view's choice of one feed or all: a list where there is room for it, and otherwise a menu. */
import type { FeedState } from './reader.ts';
import { createElement, createKeyedList, type Row, setText } from './view.ts';

interface Choice {
  /** Empty for all feeds. */
  id: string;
  name: string;
  unread: number;
  hasProblem: boolean;
  isSelected: boolean;
}

export const countUnread = (feeds: FeedState[]): number =>
  feeds.reduce((sum, { articles }) => sum + articles.filter(({ isRead }) => !isRead).length, 0);

function createButtonRow(select: (id: string) => void): Row<Choice> {
  const label = createElement('bdi');
  const warning = createElement('i', { title: 'Not updated' });
  warning.setAttribute('role', 'img');
  const count = createElement('span');
  const button = createElement('button', {}, label, warning, count);
  return {
    element: createElement('li', {}, button),
    update({ id, name, unread, hasProblem, isSelected }) {
      setText(label, name);
      setText(count, unread ? unread.toLocaleString() : '');
      warning.hidden = !hasProblem;
      button.setAttribute('aria-current', String(isSelected));
      // With hundreds of feeds, Tab leaves the list in one step, and the arrow keys move within it.
      button.tabIndex = isSelected ? 0 : -1;
      button.onclick = () => select(id);
    },
  };
}

function createOptionRow(): Row<Choice> {
  const element = createElement('option');
  return {
    element,
    update({ id, name, unread, hasProblem }) {
      element.value = id;
      setText(
        element,
        `${name}${unread ? ` (${unread.toLocaleString()})` : ''}${hasProblem ? ' – not updated' : ''}`,
      );
    },
  };
}

export function createFeedList(
  list: HTMLElement,
  menu: HTMLSelectElement,
  select: (id: string) => void,
): (feeds: FeedState[], selectedId: string) => void {
  const showButtons = createKeyedList<Choice>(
    list,
    ({ id }) => id,
    () => createButtonRow(select),
  );
  const showOptions = createKeyedList<Choice>(menu, ({ id }) => id, createOptionRow);
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  menu.onchange = () => select(menu.value);
  list.onkeydown = (event) => {
    const buttons = [...list.querySelectorAll('button')];
    const index = buttons.indexOf(event.target as HTMLButtonElement);
    const target = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    buttons[target]?.focus();
    buttons[target]?.click();
  };

  return (feeds, selectedId) => {
    const choices = [
      { id: '', name: 'All feeds', unread: countUnread(feeds), hasProblem: false },
      ...feeds
        .toSorted((a, b) => compare(a.name, b.name))
        .map((feed) => ({
          id: feed.id,
          name: feed.name,
          unread: countUnread([feed]),
          hasProblem: !!feed.problem,
        })),
    ].map((choice) => ({ ...choice, isSelected: choice.id === selectedId }));
    showButtons(choices);
    showOptions(choices);
    menu.value = selectedId;
  };
}
