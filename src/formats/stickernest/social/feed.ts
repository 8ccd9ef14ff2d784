import { DEFAULT_ROOM, SOCIAL_LIMITS } from '../../../protocol/social-limits.ts';
import { codedError } from '../../../sandbox/guest/rpc.ts';
import type { SocialEvent, SocialPost } from '../../../sdk/social.ts';
import { asText, type Context, type Data, type Feature, toPaging, toRoom } from './context.ts';
import { flatAndUnder, toActivity } from './shapes.ts';

type Query = { type?: 'public' | 'friends'; userId?: string };

function toQuery({ type = 'public', userId }: Data): Query {
  if (type === 'friends') return { type };
  if (type === 'user') return { userId: asText(userId) };
  // For a canvas, `userId` holds the canvas's id.
  if (type === 'public' || type === 'global' || (type === 'canvas' && toRoom(userId) === DEFAULT_ROOM))
    return { type: 'public' };
  throw codedError('invalid_arguments', 'social:getFeed: "type" must be public, global, friends or user.');
}

/** `onShown` is called when an event adds a row. */
export function createFeed(context: Context, onShown: () => void): Feature {
  const { social } = context;
  const takesLists = context.hasInput('activities.set');
  let query: Query = { type: 'public' };
  /** What the widget shows, newest first. */
  let posts: SocialPost[] = [];

  function show(next: SocialPost[]): void {
    posts = next;
    if (takesLists) context.sendInput('activities.set', posts.map(toActivity));
  }

  /** The widget takes an empty page to mean that there are no more. */
  const endPaging = (): void => context.sendInput('activities.append', []);

  async function reload(): Promise<void> {
    const limit = Math.min(Math.max(posts.length, 20), SOCIAL_LIMITS.pageSize);
    const { items, hasMore } = await social.getFeed({ ...query, limit });
    show(items);
    if (!hasMore && context.hasInput('activities.append')) endPaging();
  }

  /** These inputs empty the widget's list, and it requests nothing after them. */
  function switchFeed<Value>(value: Value): Value {
    if (!takesLists) return value;
    context.run(() => {
      query = toQuery({ type: context.getState('feedType'), userId: context.getState('userId') });
      posts = [];
      return reload();
    });
    return value;
  }

  function addPost({ post, feeds }: Extract<SocialEvent, { type: 'post' }>): void {
    const isInFeed = query.type ? feeds.includes(query.type) : post.author.id === query.userId;
    if (!isInFeed || posts.some(({ id }) => id === post.id)) return;
    posts = [post, ...posts];
    const payload = flatAndUnder('activity', toActivity(post));
    context.sendEvent('social:activity-new', payload);
    context.sendEvent('social:feed-update', payload);
    onShown();
    // StickerNest's feed ignores the event on its Friends tab.
    if (query.type === 'friends') show(posts);
  }

  let isLoaded = false;
  return {
    reads: {
      async getFeed(data) {
        query = toQuery(data);
        const paging = toPaging(data);
        const { items, hasMore } = await social.getFeed({ ...query, ...paging });
        posts = paging.offset > 0 ? [...posts, ...items] : items;
        return { activities: items.map(toActivity), hasMore };
      },
    },
    inputs: { 'feed.set': switchFeed, 'user.set': switchFeed },
    outputs: {
      'trigger.load-more'() {
        if (!context.hasInput('activities.append')) return;
        context.run(async () => {
          const { items, hasMore } = await social.getFeed({ ...query, before: posts.at(-1)?.position });
          posts = [...posts, ...items];
          context.sendInput('activities.append', items.map(toActivity));
          if (!hasMore) endPaging();
        });
      },
    },
    async load() {
      // The first time, the widget has just asked by itself.
      const isFresh = !isLoaded && posts.length > 0;
      isLoaded = true;
      if (takesLists && !isFresh) await reload();
    },
    clear: () => show([]),
    onEvent(event) {
      if (event.type === 'post') addPost(event);
      else if (event.type === 'deleted' && posts.some(({ id }) => id === event.item.id)) {
        show(posts.filter(({ id }) => id !== event.item.id));
        context.repeatInit();
      } else if (event.type === 'follow' && query.type !== 'public') {
        // A friendship that starts or ends changes which posts the user may see.
        if (takesLists) context.run(reload);
        context.repeatInit();
      }
    },
  };
}
