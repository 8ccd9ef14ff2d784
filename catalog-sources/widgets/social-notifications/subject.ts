// What a notification is about: a post with its comments, or a room.
import type { SocialEvent, SocialNotification } from 'deskshop';
import type { App } from '../../lib/social/app.ts';
import type { Child } from '../../lib/social/dom.ts';
import { isNotFound } from '../../lib/social/failures.ts';
import { LOADING, renderEmpty, renderScroll } from '../../lib/social/parts.ts';
import { createPostList } from '../../lib/social/posts.ts';
import { createThread } from '../../lib/social/thread.ts';
import { Timeline } from '../../lib/social/timeline.ts';

export type ItemReference = NonNullable<SocialNotification['item']>;

export interface Subject {
  title: string;
  load(): Promise<void>;
  /** Call it once, after the first `load`. */
  reveal?(): Promise<void>;
  onEvent(event: SocialEvent): void;
  render(): Child;
}

/** A comment on a topic belongs to another widget, which alone can show it. */
export const canShow = (item: ItemReference): boolean => item.topic === null && !item.isDirect;

export function createSubject(app: App, { id, room, postId }: ItemReference): Subject {
  if (room === null) return createPostSubject(app, postId ?? id);
  const thread = createThread(app, { room });
  return { ...thread, title: `# ${room}`, reveal: () => thread.reveal(id) };
}

function createPostSubject(app: App, id: string): Subject {
  const posts = new Timeline(async () => {
    try {
      return { items: [await app.social.getPost({ id })], hasMore: false };
    } catch (error) {
      if (!isNotFound(error)) throw error;
      return { items: [], hasMore: false };
    }
  });
  const list = createPostList(app, posts, { showsAudience: true });
  function renderPost(): Child {
    if (posts.items.length > 0) return list.render();
    return posts.isLoaded ? renderEmpty('This post is no longer available.') : LOADING;
  }
  return {
    title: 'Post',
    load: () => posts.load().then(() => list.loadComments(id)),
    onEvent: list.onEvent,
    render: () => renderScroll('Post', renderPost()),
  };
}
