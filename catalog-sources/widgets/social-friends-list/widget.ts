import type { SocialProfile } from 'deskshop';
import { type App, defineWidget, type View } from '../../lib/social/app.ts';
import { button, type Child, h } from '../../lib/social/dom.ts';
import { formatName, renderAvatar, renderEmpty, renderPerson } from '../../lib/social/parts.ts';
import { createPeople, type Relation } from '../../lib/social/people.ts';
import '../../lib/social/social.css';
import './widget.css';

const LISTS: Record<Relation, { label: string; empty?: [title: string, hint?: string] }> = {
  friends: { label: 'Friends', empty: ['No friends yet', 'Friends are people who follow each other.'] },
  followers: { label: 'Followers', empty: ['No one follows you yet'] },
  following: { label: 'Following', empty: ['You follow no one yet'] },
  all: { label: 'Everyone' },
  blocked: { label: 'Blocked', empty: ['You have blocked no one'] },
};

function describe({ isOnline, isFollower, isFollowing, isBlocked }: SocialProfile, list: Relation): string {
  if (isBlocked) return 'Blocked';
  const relation = list !== 'friends' && isFollower && (isFollowing ? 'Friend' : 'Follows you');
  return [isOnline ? 'Online' : 'Offline', relation].filter(Boolean).join(' · ');
}

function createFriends(app: App): View {
  const { social } = app;
  let relation: Relation = 'friends';
  let people = createPeople(app, relation);

  function show(next: Relation): void {
    relation = next;
    people = createPeople(app, relation);
    app.reload();
  }

  function renderAction(person: SocialProfile): Child {
    const { id: userId, isBlocked, isFollowing, isFollower } = person;
    const name = formatName(person);
    const renderButton = (label: string, kind: string, onclick: () => void) =>
      button(label, onclick, 'pill', { 'aria-label': `${label} ${name}`, 'data-kind': kind });
    const setFollowing = () => social.setFollowing({ userId, isFollowing: !isFollowing }).then(app.reload);
    const unblock = () => social.setBlocked({ userId, isBlocked: false }).then(app.reload);
    if (isBlocked) return renderButton('Unblock', 'plain', () => app.act(unblock));
    if (!isFollowing)
      return renderButton(isFollower ? 'Follow back' : 'Follow', 'primary', () => app.act(setFollowing));
    return renderButton('Unfollow', 'plain', () =>
      app.ask(`Stop following ${name}?`, 'Unfollow', setFollowing),
    );
  }

  const renderRow = (person: SocialProfile): Child =>
    h(
      'div.row',
      {},
      renderAvatar(app, person, person.isOnline),
      h('div.body', {}, renderPerson(app, person), h('small', {}, describe(person, relation))),
      relation !== 'friends' && renderAction(person),
    );

  function render(): Child {
    const { empty } = LISTS[relation];
    const oninput = ({ target }: { target: HTMLSelectElement }) => show(target.value as Relation);
    const options = Object.entries(LISTS).map(([value, { label }]) => h('option', { value }, label));
    return [
      h(
        'header',
        {},
        h('select.title', { 'aria-label': 'List', value: relation, oninput }, options),
        h('span.gap'),
        relation !== 'all' && button('Find people', () => show('all'), 'link'),
      ),
      people.render({ renderRow, empty: empty && renderEmpty(...empty) }),
    ];
  }

  return {
    load: () => people.load(),
    render,
    onEvent(event) {
      // Someone who comes online may be new on the server.
      const isListed = event.type === 'presence' && (relation === 'all' || people.has(event.person.id));
      if (isListed || event.type === 'follow') app.reload();
    },
  };
}

defineWidget('social-friends-list', 'Friends', createFriends);
