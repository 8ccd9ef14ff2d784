// A feed of posts.
import type { SocialPost } from 'deskshop';
import type { App, View } from './app.ts';
import { type Comments, createComments } from './comments.ts';
import { createComposer } from './composer.ts';
import { button, type Child, h, icon, iconButton } from './dom.ts';
import {
  DELETE_ICON,
  formatName,
  quote,
  renderAvatar,
  renderEmpty,
  renderPerson,
  renderScroll,
  renderText,
  renderTime,
} from './parts.ts';
import { Timeline } from './timeline.ts';
import './feed.css';

const LIKE = '❤️';
const LIKE_ICON = 'M10 16.5C5 13 3 10.5 3 7.7a3.6 3.6 0 0 1 7-1.2 3.6 3.6 0 0 1 7 1.2c0 2.8-2 5.3-7 8.8z';
const COMMENT_ICON = 'M6 4h8a3 3 0 0 1 3 3v4a3 3 0 0 1-3 3h-4l-4 3v-3a3 3 0 0 1-3-3V7a3 3 0 0 1 3-3z';

interface FeedOptions {
  type: 'public' | 'friends';
  title: string;
  prompt: string;
  emptyHint: string;
}

export function createFeed(app: App, { type, title, prompt, emptyHint }: FeedOptions): View {
  const { social } = app;
  const posts = new Timeline((options) => social.getFeed({ type, ...options }));
  let followedIds = new Set<string>();
  /** One post at a time shows its comments. */
  let comments: Comments | undefined;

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

  /** The count is read again, because a comment that an event brings may have been counted already. */
  async function countComments(postId: string | null): Promise<void> {
    const post = posts.find(postId);
    if (!post) return;
    const [fresh] = (await social.getFeed({ type, before: post.position + 1, limit: 1 })).items;
    if (fresh) posts.update(fresh.id, { commentCount: fresh.commentCount });
    app.draw();
  }

  function renderFooter(post: SocialPost): Child {
    const { id, author, text, widget, commentCount } = post;
    const likes = post.reactions[LIKE] ?? [];
    const isLiked = likes.includes(app.me.id);
    const isOpen = comments?.postId === id;
    const like = () =>
      app.act(async () =>
        posts.update(id, {
          reactions: (await social.react({ id, emoji: LIKE, isOn: !isLiked })) ?? post.reactions,
        }),
      );
    function toggleComments(): void {
      comments = isOpen ? undefined : createComments(app, post);
      if (comments) void app.act(comments.load);
    }
    const remove = () =>
      app.ask(`Delete ${quote(text || (widget?.label ?? ''))} and its comments?`, 'Delete', async () => {
        await social.remove({ id });
        posts.remove(id);
      });
    const follow = () =>
      app.act(async () => {
        await social.setFollowing({ userId: author.id, isFollowing: true });
        followedIds.add(author.id);
      });
    const renderCounter = (label: string, path: string, count: number, props: object): Child => {
      const number = count > 0 && count.toLocaleString();
      const name = number ? `${label}, ${number}` : label;
      return h(
        'button.counter',
        { type: 'button', title: label, 'aria-label': name, ...props },
        icon(path),
        number,
      );
    };
    const canFollow = type === 'public' && !followedIds.has(author.id);
    return h(
      'div.footer',
      {},
      renderCounter('Like', LIKE_ICON, likes.length, { 'aria-pressed': isLiked, onclick: like }),
      renderCounter('Comments', COMMENT_ICON, commentCount, {
        'aria-expanded': isOpen,
        onclick: toggleComments,
      }),
      h('span.gap'),
      author.id === app.me.id
        ? iconButton('Delete post', DELETE_ICON, remove)
        : canFollow && button('Follow', follow, 'link', { 'aria-label': `Follow ${formatName(author)}` }),
    );
  }

  function renderPost(post: SocialPost): Child {
    const { id, author, widget } = post;
    return h(
      'li.row.post',
      { key: id },
      renderAvatar(app, author),
      h(
        'div.body',
        {},
        h('div.line', {}, renderPerson(app, author), renderTime(post.createdAt)),
        type === 'friends' && post.audience === 'public' && h('small', {}, 'Shared with everyone'),
        renderText(post.text),
        widget &&
          h(
            'div.recommended',
            {},
            h('span.body', {}, h('small', {}, 'Recommends'), h('span.name', {}, h('bdi', {}, widget.label))),
            button(
              'Show in Shop',
              () => app.act(() => social.showInShop({ slug: widget.slug })),
              'pill.primary',
            ),
          ),
        renderFooter(post),
        comments?.postId === id && comments.render(),
      ),
    );
  }

  return {
    async load() {
      await Promise.all([posts.load(), type === 'public' && loadFollowed()]);
      composer.clearIfAmong(posts.items);
      if (!posts.find(comments?.postId)) comments = undefined;
      await comments?.load();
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
        h('ol', {}, posts.items.map(renderPost)),
        posts.hasOlder && button('Earlier posts', () => app.act(() => posts.loadOlder()), 'pill.more'),
        posts.items.length === 0 && !posts.hasOlder && renderEmpty('No posts yet', emptyHint),
      ),
    ],
    onEvent(event) {
      posts.onEvent(event);
      comments?.onEvent(event);
      if (event.type === 'post' && event.feeds.includes(type)) {
        posts.add(event.post, Boolean(findScroll()?.scrollTop));
        composer.clearIfAmong([event.post]);
      }
      if (event.type === 'comment') countComments(event.comment.postId).catch(app.reload);
      if (event.type === 'deleted') countComments(event.item.postId).catch(app.reload);
      if (event.type !== 'follow') return;
      if (type === 'friends') app.reload();
      else if (event.follower.id === app.me.id)
        followedIds[event.isFollowing ? 'add' : 'delete'](event.followed.id);
    },
  };
}
