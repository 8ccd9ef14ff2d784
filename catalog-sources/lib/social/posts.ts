// A list of posts, with their likes and comments.
import type { SocialEvent, SocialPost } from 'deskshop';
import type { App } from './app.ts';
import { type Comments, createComments } from './comments.ts';
import { button, type Child, h, icon, iconButton } from './dom.ts';
import { DELETE_ICON, quote, renderAvatar, renderPerson, renderTime } from './parts.ts';
import { renderText } from './text.ts';
import type { Timeline } from './timeline.ts';
import './posts.css';

const LIKE = '❤️';
const LIKE_ICON = 'M10 16.5C5 13 3 10.5 3 7.7a3.6 3.6 0 0 1 7-1.2 3.6 3.6 0 0 1 7 1.2c0 2.8-2 5.3-7 8.8z';
const COMMENT_ICON = 'M6 4h8a3 3 0 0 1 3 3v4a3 3 0 0 1-3 3h-4l-4 3v-3a3 3 0 0 1-3-3V7a3 3 0 0 1 3-3z';

interface Options {
  /** Whether a public post says that it is. */
  showsAudience?: boolean;
  /** Returns what stands at the end of another person's post. */
  renderAction?(post: SocialPost): Child;
}

export interface PostList {
  /** Call it after `posts` has loaded. With `postId`, it opens the comments of that post. */
  loadComments(postId?: string): Promise<void>;
  onEvent(event: SocialEvent): void;
  render(): Child;
}

export function createPostList(app: App, posts: Timeline<SocialPost>, options: Options): PostList {
  const { social } = app;
  /** One post at a time shows its comments. */
  let comments: Comments | undefined;

  async function loadComments(postId = comments?.postId): Promise<void> {
    const post = posts.find(postId);
    if (post?.id !== comments?.postId) comments = post && createComments(app, post);
    await comments?.load();
  }

  async function openComments(postId: string): Promise<void> {
    await loadComments(postId);
    app.draw();
    app.root.querySelector('.comments')?.scrollIntoView({ block: 'nearest' });
  }

  /** The count is read again, because a comment that an event brings may have been counted already. */
  async function countComments(postId: string | null): Promise<void> {
    const post = posts.find(postId);
    if (!post) return;
    const { commentCount } = await social.getPost({ id: post.id });
    posts.update(post.id, { commentCount });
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
      if (isOpen) comments = undefined;
      else void app.act(() => openComments(id));
    }
    const remove = () =>
      app.ask(`Delete ${quote(text || (widget?.label ?? ''))} and its comments?`, 'Delete', async () => {
        await social.remove({ id });
        posts.remove(id);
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
    return h(
      'div.footer',
      {},
      renderCounter('Like', LIKE_ICON, likes.length, { 'aria-pressed': isLiked, onclick: like }),
      renderCounter('Comments', COMMENT_ICON, commentCount, {
        'aria-expanded': isOpen,
        onclick: toggleComments,
      }),
      h('span.gap'),
      author.id === app.me.id ? iconButton('Delete post', DELETE_ICON, remove) : options.renderAction?.(post),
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
        options.showsAudience && post.audience === 'public' && h('small', {}, 'Shared with everyone'),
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
    loadComments,
    render: () => h('ol', {}, posts.items.map(renderPost)),
    onEvent(event) {
      posts.onEvent(event);
      comments?.onEvent(event);
      if (event.type === 'comment') countComments(event.comment.postId).catch(app.reload);
      if (event.type === 'deleted') countComments(event.item.postId).catch(app.reload);
    },
  };
}
