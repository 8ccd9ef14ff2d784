// A list of people with a search field.
import type { Social, SocialProfile } from 'deskshop';
import type { App } from './app.ts';
import { button, type Child, h } from './dom.ts';
import { LOADING, renderAvatar, renderEmpty, renderName, renderScroll } from './parts.ts';

export type Relation = NonNullable<NonNullable<Parameters<Social['listPeople']>[0]>['relation']>;

const PAGE_SIZE = 50;

export interface People {
  has(userId: string): boolean;
  load(): Promise<void>;
  /** Without `renderRow`, each row is a button that calls `onChoose`. */
  render(options: {
    empty?: Child;
    renderRow?(person: SocialProfile): Child;
    onChoose?(person: SocialProfile): void;
  }): Child;
}

/** It shows one page at a time. Whatever changes it calls `app.reload`, so the view's `load` must call this one. */
export function createPeople(app: App, relation: Relation): People {
  let page: { items: SocialProfile[]; hasMore: boolean } | undefined;
  let query = '';
  let offset = 0;

  function show(nextQuery: string, nextOffset: number): void {
    [query, offset] = [nextQuery, nextOffset];
    app.reload();
  }

  const renderChoice = (person: SocialProfile, onclick: () => void): Child =>
    h(
      'button.row',
      { type: 'button', onclick },
      renderAvatar(app, person, person.isOnline),
      h('span.body', {}, renderName(app, person), person.isOnline && h('small', {}, 'Online')),
    );

  return {
    has: (userId) => page?.items.some(({ id }) => id === userId) ?? false,
    async load() {
      page = await app.social.listPeople({
        relation,
        query: query.trim().replace(/^@/, ''),
        limit: PAGE_SIZE,
        offset,
      });
    },
    render({ empty, renderRow, onChoose }) {
      const people = page?.items ?? [];
      const rows = (
        relation === 'friends' ? people.toSorted((a, b) => +b.isOnline - +a.isOnline) : people
      ).map((person) =>
        h('li', { key: person.id }, renderRow?.(person) ?? renderChoice(person, () => onChoose?.(person))),
      );
      const field = {
        type: 'search',
        'aria-label': 'Find people',
        placeholder: 'Find people',
        maxlength: '100',
      };
      const oninput = ({ target }: { target: HTMLInputElement }) => show(target.value, 0);
      const nobody = query
        ? renderEmpty('No one by that name')
        : (empty ??
          renderEmpty('No one else is here yet', 'An administrator can invite people in Settings.'));
      return [
        relation === 'all' &&
          h('input.field', { ...field, dir: 'auto', 'data-focus': true, value: query, oninput }),
        renderScroll(
          offset > 0 ? `People, from ${offset + 1}` : 'People',
          offset > 0 && button('Previous', () => show(query, offset - PAGE_SIZE), 'pill.more'),
          h('ul', {}, rows),
          page?.hasMore && button('Next', () => show(query, offset + PAGE_SIZE), 'pill.more'),
          rows.length === 0 && (page ? nobody : LOADING),
        ),
      ];
    },
  };
}
