// The comments under one post.
import type { SocialComment, SocialEvent, SocialPost } from 'deskshop';
import type { App } from './app.ts';
import { createComposer } from './composer.ts';
import { button, type Child, h, iconButton } from './dom.ts';
import { DELETE_ICON, quote, renderPerson, renderTime } from './parts.ts';
import { renderText } from './text.ts';
import { Timeline } from './timeline.ts';

export interface Comments {
  postId: string;
  load(): Promise<void>;
  onEvent(event: SocialEvent): void;
  render(): Child;
}

export function createComments(app: App, post: SocialPost): Comments {
  const { social } = app;
  const postId = post.id;
  const comments = new Timeline((options) => social.getComments({ postId, ...options }));
  const composer = createComposer(app, {
    place: `comment:${postId}`,
    label: 'Write a comment',
    sendLabel: 'Send comment',
    async send(reply) {
      const comment = await social.comment({ postId, ...reply });
      if (comment) comments.add(comment);
    },
  });

  async function load(): Promise<void> {
    await comments.load();
    composer.clearIfAmong(comments.items);
  }

  function renderComment({ id, author, text, createdAt }: SocialComment): Child {
    const remove = () =>
      app.ask(`Delete ${quote(text)}?`, 'Delete', async () => {
        await social.remove({ id });
        comments.remove(id);
      });
    const canDelete = [author.id, post.author.id].includes(app.me.id);
    return h(
      'li.comment',
      { key: id },
      h(
        'div.line',
        {},
        renderPerson(app, author),
        renderTime(createdAt),
        canDelete && iconButton('Delete comment', DELETE_ICON, remove),
      ),
      renderText(text),
    );
  }

  return {
    postId,
    load,
    onEvent(event) {
      comments.onEvent(event);
      if (event.type !== 'comment' || event.comment.postId !== postId) return;
      comments.add(event.comment);
      composer.clearIfAmong([event.comment]);
    },
    render: () =>
      h(
        'div.comments',
        {},
        comments.hasOlder && button('Earlier comments', () => app.act(() => comments.loadOlder()), 'link'),
        h('ol', {}, comments.items.map(renderComment).reverse()),
        comments.hasNewer && button('Latest comments', () => app.act(load), 'link'),
        composer.render(),
      ),
  };
}
