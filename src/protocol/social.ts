// What the browser and the server say about the people on a server. `sdk/social.ts` explains each field.
import * as z from 'zod';
import { isEmoji } from '../common/emoji.ts';
import { NAME_PATTERN, NAME_RULE, SOCIAL_LIMITS } from './social-limits.ts';

export const idSchema = z.string().regex(/^[\w-]{1,64}$/, 'must be an id');
const emojiSchema = z.string().refine(isEmoji, 'must be one emoji');
export const nameSchema = z.string().max(SOCIAL_LIMITS.nameLength).regex(NAME_PATTERN, NAME_RULE);
const text = z.string().trim().max(SOCIAL_LIMITS.textLength);
const requiredText = text.min(1, 'must not be empty');
const clientId = z.string().regex(/^[\w.:-]{1,100}$/, 'must be up to 100 letters, digits and _ . : -');

export const personSchema = z.object({
  id: z.string(),
  name: z.string(),
  displayName: z.string(),
  emoji: z.string().nullable(),
});

export const profileSchema = personSchema.extend({
  bio: z.string(),
  followerCount: z.int(),
  followingCount: z.int(),
  isFollowing: z.boolean(),
  isFollower: z.boolean(),
  isBlocked: z.boolean(),
  isOnline: z.boolean(),
});
export const ownProfileSchema = profileSchema.extend({ isInvisible: z.boolean() });

const widgetSchema = z.object({
  slug: z.string().regex(/^[\w.-]{1,200}$/, 'must be a slug'),
  label: z.string().trim().min(1).max(200),
});
const reactionsSchema = z.record(z.string(), z.array(z.string()));

const itemFields = {
  id: z.string(),
  position: z.int(),
  author: personSchema,
  text: z.string(),
  createdAt: z.number(),
  reactions: reactionsSchema,
  clientId: z.string().nullable(),
};
const replyTo = z.object({ id: z.string(), author: personSchema }).nullable();

export const postSchema = z.object({
  ...itemFields,
  kind: z.literal('post'),
  audience: z.enum(['public', 'friends']),
  widget: widgetSchema.nullable(),
  commentCount: z.int(),
});
export const messageSchema = z.object({
  ...itemFields,
  kind: z.literal('message'),
  room: z.string().nullable(),
  recipientId: z.string().nullable(),
  replyTo,
});
export const commentSchema = z.object({
  ...itemFields,
  kind: z.literal('comment'),
  postId: z.string().nullable(),
  topic: z.string().nullable(),
  replyTo,
});
export const itemSchema = z.discriminatedUnion('kind', [postSchema, messageSchema, commentSchema]);

const itemReferenceSchema = z.object({
  id: z.string(),
  kind: z.enum(['post', 'message', 'comment']),
  isDirect: z.boolean(),
  room: z.string().nullable(),
  postId: z.string().nullable(),
  topic: z.string().nullable(),
});

export const notificationSchema = z.object({
  id: z.string(),
  position: z.int(),
  type: z.enum(['follow', 'reaction', 'comment', 'reply', 'mention', 'share']),
  actor: personSchema,
  item: itemReferenceSchema.nullable(),
  text: z.string(),
  createdAt: z.number(),
  readAt: z.number().nullable(),
});

export const conversationSchema = z.object({
  person: personSchema,
  lastMessage: messageSchema,
  unreadCount: z.int(),
});
export const roomSchema = z.object({ name: z.string(), lastMessageAt: z.number() });
export const presenceSchema = z.object({ person: personSchema, rooms: z.array(z.string()) });
export const socialStatusSchema = z.object({ isEnabled: z.boolean() });

export function createPageSchema<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; hasMore: z.ZodBoolean }> {
  return z.object({ items: z.array(item), hasMore: z.boolean() });
}

export const pageQuerySchema = z.object({
  limit: z.coerce.number().int().min(1).max(SOCIAL_LIMITS.pageSize).default(20),
  /** The `position` of the last item of the page before. */
  before: z.coerce.number().int().min(0).optional(),
  offset: z.coerce.number().int().min(0).max(100_000).default(0),
});

export const peopleQuerySchema = pageQuerySchema.omit({ before: true }).extend({
  relation: z.enum(['all', 'friends', 'following', 'followers', 'blocked']).default('all'),
  query: z.string().max(100).default(''),
});
export const feedQuerySchema = pageQuerySchema.extend({
  type: z.enum(['public', 'friends']).default('public'),
  /** Lists that person's posts instead. */
  userId: idSchema.optional(),
});

/** A chat is a room, or the direct messages with one person. Exactly one of these is given. */
export const chatFields = { room: nameSchema.optional(), userId: idSchema.optional() };
/** Comments are on a post or on a topic. Exactly one of these is given. */
export const commentTargetFields = { postId: idSchema.optional(), topic: nameSchema.optional() };

export const profileUpdateSchema = z.object({
  /** An empty one goes back to the account's name. */
  displayName: z.string().trim().max(SOCIAL_LIMITS.displayNameLength).optional(),
  bio: z.string().trim().max(SOCIAL_LIMITS.bioLength).optional(),
  emoji: emojiSchema.nullable().optional(),
  isInvisible: z.boolean().optional(),
});
export const newPostSchema = z.object({
  text: text.default(''),
  audience: postSchema.shape.audience,
  widget: widgetSchema.optional(),
  clientId: clientId.optional(),
});
const replyFields = { text: requiredText, replyTo: idSchema.optional(), clientId: clientId.optional() };
export const newMessageSchema = z.object({ ...chatFields, ...replyFields });
export const newCommentSchema = z.object({ ...commentTargetFields, ...replyFields });
export const reactionSchema = z.object({ emoji: emojiSchema, isOn: z.boolean() });
export const reactionsReplySchema = z.object({ reactions: reactionsSchema });
export const typingSchema = z.object({ ...chatFields, isTyping: z.boolean() });
export const joinedRoomsSchema = z.object({
  rooms: z.array(nameSchema).max(SOCIAL_LIMITS.roomsPerConnection),
});

export type Person = z.output<typeof personSchema>;
export type Profile = z.output<typeof profileSchema>;
export type OwnProfile = z.output<typeof ownProfileSchema>;
export type Post = z.output<typeof postSchema>;
export type Message = z.output<typeof messageSchema>;
export type Comment = z.output<typeof commentSchema>;
export type Item = z.output<typeof itemSchema>;
export type ItemReference = z.output<typeof itemReferenceSchema>;
export type Reactions = z.output<typeof reactionsSchema>;
export type Notification = z.output<typeof notificationSchema>;
export type Conversation = z.output<typeof conversationSchema>;
export type Room = z.output<typeof roomSchema>;
export type Presence = z.output<typeof presenceSchema>;
export type SocialStatus = z.output<typeof socialStatusSchema>;
export type PageQuery = z.output<typeof pageQuerySchema>;

const eventSchema = z.union([
  z.object({ type: z.literal('post'), post: postSchema, feeds: z.array(postSchema.shape.audience) }),
  z.object({ type: z.literal('message'), message: messageSchema }),
  z.object({ type: z.literal('comment'), comment: commentSchema }),
  z.object({ type: z.literal('reactions'), item: itemReferenceSchema, reactions: reactionsSchema }),
  z.object({ type: z.literal('deleted'), item: itemReferenceSchema }),
  z.object({
    type: z.literal('typing'),
    person: personSchema,
    room: z.string().nullable(),
    isTyping: z.boolean(),
  }),
  z.object({
    type: z.literal('presence'),
    person: personSchema,
    isOnline: z.boolean(),
    rooms: z.array(z.string()),
  }),
  z.object({ type: z.literal('profile'), person: personSchema }),
  z.object({
    type: z.literal('follow'),
    follower: personSchema,
    followed: personSchema,
    isFollowing: z.boolean(),
  }),
  z.object({ type: z.literal('notification'), notification: notificationSchema }),
  z.object({ type: z.literal('notifications-read'), id: z.string().nullable() }),
  z.object({ type: z.literal('conversation-read'), userId: z.string() }),
  z.object({ type: z.literal('reset') }),
]);

/**
 * What `/social/socket` sends. The first message has `connectionId` and no event. A client that connects with the
 * last `cursor` that it had, as `?after=`, gets each event since then once and in order, or else one `reset`.
 */
export const socialSocketMessageSchema = z.object({
  connectionId: z.string().optional(),
  /** Absent for `typing`, which is not kept. */
  cursor: z.string().optional(),
  event: eventSchema.optional(),
});

export type SocialEvent = z.output<typeof eventSchema>;
export type SocialSocketMessage = z.output<typeof socialSocketMessageSchema>;
