import type { SocialPost, SocialProfile } from 'deskshop';
import { type App, defineWidget, type View } from '../../lib/social/app.ts';
import { button, type Child, h, iconButton } from '../../lib/social/dom.ts';
import { isNotFound } from '../../lib/social/failures.ts';
import { renderInvisibleSwitch } from '../../lib/social/invisible.ts';
import {
  BACK_ICON,
  formatName,
  LOADING,
  renderAvatar,
  renderEmpty,
  renderName,
  renderScroll,
  renderTime,
} from '../../lib/social/parts.ts';
import { createPeople, type People } from '../../lib/social/people.ts';
import { renderText } from '../../lib/social/text.ts';
import { Timeline } from '../../lib/social/timeline.ts';
import { createEditor } from './editor.ts';
import '../../lib/social/social.css';
import './widget.css';

const SEARCH_ICON = 'M9 4a5 5 0 1 0 0 10A5 5 0 0 0 9 4zM13 13l4 4';

function renderPost({ id, text, widget, audience, createdAt }: SocialPost): Child {
  return h(
    'li.post',
    { key: id },
    h(
      'div.line',
      {},
      h('small', {}, audience === 'public' ? 'To everyone' : 'To friends'),
      renderTime(createdAt),
    ),
    renderText(text),
    widget && h('small', {}, 'Recommends ', h('bdi', {}, widget.label)),
  );
}

function createProfile(app: App): View {
  const { social } = app;
  const editor = createEditor(app);
  const createSubject = (userId: string) => ({
    userId,
    posts: new Timeline((options) => social.getFeed({ userId, ...options })),
    /** `null` if there is no such person for this user. */
    profile: undefined as SocialProfile | null | undefined,
  });
  let subject = createSubject(app.me.id);
  let people: People | undefined;

  function showPerson(userId: string): void {
    people = undefined;
    if (userId !== subject.userId) subject = createSubject(userId);
  }

  function show(userId: string): void {
    showPerson(userId);
    app.reload();
  }

  async function load(): Promise<void> {
    if (people) return people.load();
    const current = subject;
    try {
      current.profile =
        current.userId === app.me.id ? app.me : await social.getProfile({ userId: current.userId });
      if (!current.profile.isBlocked) await current.posts.load();
    } catch (error) {
      if (!isNotFound(error)) throw error;
      current.profile = null;
    }
  }

  function renderActions(profile: SocialProfile): Child {
    const { id: userId, isBlocked, isFollowing, isFollower } = profile;
    if (userId === app.me.id) return [button('Edit profile', editor.open), renderInvisibleSwitch(app)];
    const setBlocked = () => social.setBlocked({ userId, isBlocked: !isBlocked }).then(app.reload);
    if (isBlocked) return button('Unblock', () => app.act(setBlocked));
    const follow = () =>
      app.act(() => social.setFollowing({ userId, isFollowing: !isFollowing }).then(app.reload));
    const question = `Block ${formatName(profile)}? You will no longer see or reach each other.`;
    return [
      isFollowing
        ? button('Unfollow', follow)
        : button(isFollower ? 'Follow back' : 'Follow', follow, 'pill.primary'),
      button('Block', () => app.ask(question, 'Block', setBlocked)),
    ];
  }

  function renderProfile(profile: SocialProfile): Child {
    const { followerCount, followingCount, isFollower, isFollowing, isBlocked } = profile;
    const { posts } = subject;
    const isOnline = profile.id === app.me.id ? !app.me.isInvisible : profile.isOnline;
    const counts = `${followerCount.toLocaleString()} ${followerCount === 1 ? 'follower' : 'followers'} · ${followingCount.toLocaleString()}\u00a0following`;
    const status = [isOnline && 'Online', isFollower && (isFollowing ? 'Friend' : 'Follows you')].filter(
      Boolean,
    );
    const details = isBlocked ? ['Blocked'] : [counts, status.join(' · ')];
    return [
      h(
        'div.row.identity',
        {},
        renderAvatar(app, profile, isOnline),
        h(
          'div.body',
          {},
          renderName(app, profile),
          details.map((line) => line && h('small', {}, h('bdi', {}, line))),
        ),
      ),
      renderText(profile.bio),
      h('div.buttons', {}, renderActions(profile)),
      !isBlocked && [
        posts.hasNewer && button('Latest posts', app.reload, 'pill.more'),
        h('ol', {}, posts.items.map(renderPost)),
        posts.hasOlder && button('Earlier posts', () => app.act(() => posts.loadOlder()), 'pill.more'),
      ],
    ];
  }

  function render(): Child {
    const isOwn = subject.userId === app.me.id;
    if (editor.isOpen()) return editor.render();
    const back = iconButton('Back', BACK_ICON, () => show(app.me.id));
    if (people) {
      return [
        h('header', { key: 'find' }, back, h('h2', {}, 'People')),
        people.render({ onChoose: ({ id }) => show(id) }),
      ];
    }
    function find(): void {
      people = createPeople(app, 'all');
      app.reload();
    }
    const profile = isOwn ? app.me : subject.profile;
    const missing = profile === null ? renderEmpty('This profile is not available.') : LOADING;
    const title = h('h2', {}, isOwn ? 'Your profile' : 'Profile');
    return [
      h('header', {}, !isOwn && back, title, h('span.gap'), iconButton('Find someone', SEARCH_ICON, find)),
      renderScroll('Profile', profile ? renderProfile(profile) : missing),
    ];
  }

  return {
    load,
    render,
    showPerson,
    onEvent(event) {
      const { userId, posts } = subject;
      posts.onEvent(event);
      if (event.type === 'post' && event.post.author.id === userId) posts.add(event.post);
      const isAboutThem =
        (event.type === 'presence' || event.type === 'profile') && event.person.id === userId;
      if (isAboutThem || event.type === 'follow') app.reload();
    },
  };
}

defineWidget('social-profile-card', 'Profile', createProfile, true);
