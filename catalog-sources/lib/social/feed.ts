// A feed of posts.
import type { SocialPost } from 'deskshop';
import type { App, View } from './app.ts';
import { createComposer } from './composer.ts';
import { button, type Child, h } from './dom.ts';
import { formatName, renderEmpty, renderScroll } from './parts.ts';
import { createPostList } from './posts.ts';
import { Timeline } from './timeline.ts';

interface FeedOptions {
  type: 'public' | 'friends';
  title: string;
  prompt: string;
  emptyHint: string;
}

export function createFeed(app: App, { type, title, prompt, emptyHint }: FeedOptions): View {
  const { social } = app;
  const posts = new Timeline((options) => social.getFeed({ type, ...options }));
  const list = createPostList(
    app,
    posts,
    type === 'public' ? { renderAction: renderFollow } : { showsAudience: true },
  );
  let followedIds = new Set<string>();

  const findScroll = () => app.root.querySelector('.scroll');
  const composer = createComposer(app, {
    place: 'post',
    label: prompt,
    sendLabel: 'Post',
    async send({ text, clientId }) {
      const post = await social.post({ text, clientId, audience: type });
      if (post) posts.add(post);
      void app.act(showNewest);
    },
  });

  async function showNewest(): Promise<void> {
    if (posts.hasNewer) await posts.load();
    app.draw();
    const scroll = findScroll();
    if (scroll) scroll.scrollTop = 0;
  }

  async function loadFollowed(): Promise<void> {
    const ids: string[] = [];
    for (let hasMore = true; hasMore; ) {
      const page = await social.listPeople({ relation: 'following', limit: 100, offset: ids.length });
      ids.push(...page.items.map(({ id }) => id));
      hasMore = page.hasMore;
    }
    followedIds = new Set(ids);
  }

  function renderFollow({ author }: SocialPost): Child {
    const follow = () =>
      app.act(async () => {
        await social.setFollowing({ userId: author.id, isFollowing: true });
        followedIds.add(author.id);
      });
    return (
      !followedIds.has(author.id) &&
      button('Follow', follow, 'link', { 'aria-label': `Follow ${formatName(author)}` })
    );
  }

  return {
    async load() {
      await Promise.all([posts.load(), type === 'public' && loadFollowed()]);
      composer.clearIfAmong(posts.items);
      await list.loadComments();
    },
    render: () => [
      h(
        'header',
        {},
        h('h2', {}, title),
        posts.hasNewer && button('Latest posts', () => app.act(showNewest), 'link'),
      ),
      composer.render(),
      renderScroll(
        'Posts',
        list.render(),
        posts.hasOlder && button('Earlier posts', () => app.act(() => posts.loadOlder()), 'pill.more'),
        posts.items.length === 0 && !posts.hasOlder && renderEmpty('No posts yet', emptyHint),
      ),
    ],
    onEvent(event) {
      list.onEvent(event);
      if (event.type === 'post' && event.feeds.includes(type)) {
        posts.add(event.post, Boolean(findScroll()?.scrollTop));
        composer.clearIfAmong([event.post]);
      }
      if (event.type !== 'follow') return;
      if (type === 'friends') app.reload();
      else if (event.follower.id === app.me.id)
        followedIds[event.isFollowing ? 'add' : 'delete'](event.followed.id);
    },
  };
}
