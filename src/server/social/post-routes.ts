import { DeskshopError } from '../../common/errors.ts';
import {
  type Comment,
  commentSchema,
  commentTargetFields,
  createPageSchema,
  feedQuerySchema,
  itemSchema,
  newCommentSchema,
  newPostSchema,
  type Post,
  pageQuerySchema,
  postSchema,
  reactionSchema,
  reactionsReplySchema,
} from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import type { SocialAccess } from './access.ts';
import { FEED_PLACE } from './places.ts';
import { findItem, readItem, readItemPage, readPlacePage, requireVisibleItem } from './read-items.ts';
import { requireCommentTarget } from './targets.ts';
import { type ItemQuery, selectFriends, selectVisibleItems } from './visibility.ts';
import { addItem, deleteItem, setReaction } from './write-items.ts';

const access = 'user';

function selectFeed(db: Database, viewerId: string, type: Post['audience'], authorId?: string): ItemQuery {
  const posts = selectVisibleItems(db, viewerId).where('place', '=', FEED_PLACE);
  if (authorId) return posts.where('owner_id', '=', authorId);
  if (type === 'public') return posts.where('audience', '=', 'public');
  return posts.where((where) =>
    where('owner_id', '=', viewerId).or('owner_id', 'in', selectFriends(db, [viewerId])),
  );
}

export function addPostRoutes(api: Api, { read, write }: SocialAccess): void {
  api.route(
    {
      method: 'get',
      path: '/social/posts',
      summary: "Read the public feed, your friends' feed, or one person's posts",
      access,
      query: feedQuerySchema,
      response: createPageSchema(postSchema),
    },
    ({ caller: { user }, query }) =>
      read((db) => readItemPage<Post>(db, user.id, selectFeed(db, user.id, query.type, query.userId), query)),
  );
  api.route(
    {
      method: 'post',
      path: '/social/posts',
      summary: 'Write a post, or recommend a widget',
      access,
      body: newPostSchema,
      response: postSchema,
      status: 201,
    },
    ({ caller, body }) => {
      if (!body.text && !body.widget)
        throw new DeskshopError('invalid_arguments', 'The post is empty. Write something first.');
      const { id } = caller.user;
      const target = {
        kind: 'post',
        place: FEED_PLACE,
        audience: body.audience,
        author_id: id,
        owner_id: id,
        recipient_id: null,
      } as const;
      return write(caller, 'text', (transaction) => addItem<Post>(transaction, target, body));
    },
  );
  api.route(
    {
      method: 'get',
      path: '/social/comments',
      summary: 'Read the comments on a post or topic',
      access,
      query: pageQuerySchema.extend(commentTargetFields),
      response: createPageSchema(commentSchema),
    },
    ({ caller: { user }, query }) =>
      read(async (db) => {
        const { place } = await requireCommentTarget(db, user.id, query);
        return readPlacePage<Comment>(db, user.id, place, query);
      }),
  );
  api.route(
    {
      method: 'post',
      path: '/social/comments',
      summary: 'Comment on a post or topic',
      access,
      body: newCommentSchema,
      response: commentSchema,
      status: 201,
    },
    ({ caller, body }) =>
      write(caller, 'text', async (transaction) =>
        addItem<Comment>(
          transaction,
          await requireCommentTarget(transaction.trx, caller.user.id, body),
          body,
        ),
      ),
  );
}

export function addItemRoutes(api: Api, { read, write }: SocialAccess): void {
  const path = '/social/items/{itemId}';
  api.route(
    { method: 'get', path, summary: 'Get a post, message or comment', access, response: itemSchema },
    ({ caller: { user }, params }) =>
      read(async (db) => readItem(db, user.id, await requireVisibleItem(db, user.id, params.itemId))),
  );
  api.route(
    { method: 'delete', path, summary: 'Delete what you wrote, or a comment on your post', access },
    ({ caller, params }) =>
      write(caller, 'action', async (transaction) => {
        const row = await findItem(transaction.trx, params.itemId);
        // An author may delete what they can no longer see, such as a comment on a former friend's post.
        if (row && [row.author_id, row.owner_id].includes(caller.user.id))
          return deleteItem(transaction, row);
        await requireVisibleItem(transaction.trx, caller.user.id, params.itemId);
        throw new DeskshopError('forbidden', 'Only the person who wrote that can delete it.');
      }),
  );
  api.route(
    {
      method: 'post',
      path: `${path}/reactions`,
      summary: 'Add or remove your reaction',
      access,
      body: reactionSchema,
      response: reactionsReplySchema,
    },
    async ({ caller, params, body }) => ({
      reactions: await write(caller, 'action', (transaction) =>
        setReaction(transaction, caller.user.id, params.itemId, body),
      ),
    }),
  );
}
