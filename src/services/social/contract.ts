import * as z from 'zod/mini';
import { NAME_PATTERN, NAME_RULE, SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import type { Contract } from '../../sandbox/contract.ts';
import type { Social, SocialEvent } from '../../sdk/social.ts';
import { noArguments, optionalNumber, shortText } from '../helpers/arguments.ts';
import { type Methods, type Returns, returns, type Signatures } from '../methods.ts';
import type { METHOD_NAMES } from './method-names.ts';

type MethodName = Exclude<keyof Social, 'onEvent'>;
type Result<Name extends MethodName> = Awaited<ReturnType<Social[Name]>>;

const resultOf = <Name extends MethodName>(): Returns<Result<Name>> => returns();

// The server checks lengths, and what an emoji is. An id becomes part of a path, so it is checked here.
const id = z.string().check(z.regex(/^[\w-]{1,64}$/, 'must be an id'));
const name = z
  .string()
  .check(
    z.maxLength(SOCIAL_LIMITS.nameLength, `must be at most ${SOCIAL_LIMITS.nameLength} characters`),
    z.regex(NAME_PATTERN, NAME_RULE),
  );
const text = z.string();
const flag = z.boolean();
const oneOf = <const Values extends string[]>(
  ...values: Values
): z.ZodMiniEnum<z.util.ToEnum<Values[number]>> => z.enum(values, `must be one of ${values.join(', ')}`);
const audience = oneOf('public', 'friends');

const paging = { limit: optionalNumber(1, SOCIAL_LIMITS.pageSize), offset: z.optional(z.number()) };
const page = { ...paging, before: z.optional(z.number()) };
const reply = { text, replyTo: z.optional(id), clientId: z.optional(text) };

const chat = { room: z.optional(name), userId: z.optional(id) };
const isOneChat = z.refine<{ room?: string; userId?: string }>(
  ({ room, userId }) => !room !== !userId,
  'it must have either "room" or "userId"',
);
const target = { postId: z.optional(id), topic: z.optional(name) };
const isOneTarget = z.refine<{ postId?: string; topic?: string }>(
  ({ postId, topic }) => !postId !== !topic,
  'it must have either "postId" or "topic"',
);

/** Whatever concerns a direct message needs `social-messages` too, which the handler checks. */
const calls = {
  getMe: { args: noArguments, permission: 'social-read', result: resultOf<'getMe'>() },
  updateProfile: {
    args: z.partial(z.object({ displayName: text, bio: text, emoji: z.nullable(text), isInvisible: flag })),
    permission: 'social-write',
    result: resultOf<'updateProfile'>(),
  },
  getProfile: { args: z.object({ userId: id }), permission: 'social-read', result: resultOf<'getProfile'>() },
  listPeople: {
    args: z.object({
      ...paging,
      relation: z.optional(oneOf('all', 'friends', 'following', 'followers', 'blocked')),
      query: z.optional(text),
    }),
    permission: 'social-read',
    result: resultOf<'listPeople'>(),
  },
  setFollowing: { args: z.object({ userId: id, isFollowing: flag }), permission: 'social-write' },
  setBlocked: { args: z.object({ userId: id, isBlocked: flag }), permission: 'social-write' },

  getFeed: {
    args: z.object({ ...page, type: z.optional(audience), userId: z.optional(id) }),
    permission: 'social-read',
    result: resultOf<'getFeed'>(),
  },
  getPost: { args: z.object({ id }), permission: 'social-read', result: resultOf<'getPost'>() },
  post: {
    args: z.object({ text, audience, clientId: z.optional(text) }),
    permission: 'social-write',
    result: resultOf<'post'>(),
  },
  showShare: { args: z.object({ userId: id, label: shortText }), permission: 'social-read' },
  showInShop: { args: z.object({ slug: shortText }), permission: 'social-read' },
  getComments: {
    args: z.object({ ...target, ...page }).check(isOneTarget),
    permission: 'social-read',
    result: resultOf<'getComments'>(),
  },
  comment: {
    args: z.object({ ...target, ...reply }).check(isOneTarget),
    permission: 'social-write',
    result: resultOf<'comment'>(),
  },
  react: {
    args: z.object({ id, emoji: text, isOn: flag }),
    permission: 'social-write',
    result: resultOf<'react'>(),
  },
  remove: { args: z.object({ id }), permission: 'social-write' },

  listRooms: { args: noArguments, permission: 'social-read', result: resultOf<'listRooms'>() },
  listConversations: {
    args: noArguments,
    permission: 'social-messages',
    result: resultOf<'listConversations'>(),
  },
  getMessages: {
    args: z.object({ ...chat, ...page }).check(isOneChat),
    permission: null,
    result: resultOf<'getMessages'>(),
  },
  sendMessage: {
    args: z.object({ ...chat, ...reply }).check(isOneChat),
    permission: 'social-write',
    result: resultOf<'sendMessage'>(),
  },
  setTyping: { args: z.object({ ...chat, isTyping: flag }).check(isOneChat), permission: 'social-write' },
  markConversationRead: {
    args: z.object({ userId: id, position: z.number() }),
    permission: 'social-messages',
  },

  getNotifications: {
    args: z.object(page),
    permission: 'social-read',
    result: resultOf<'getNotifications'>(),
  },
  markNotificationsRead: { args: z.object({ id: z.optional(id) }), permission: 'social-read' },

  listOnline: {
    args: z.object({ room: z.optional(name) }),
    permission: 'social-read',
    result: resultOf<'listOnline'>(),
  },
  setRoom: { args: z.object({ room: z.nullable(name) }), permission: 'social-read' },
} satisfies Record<MethodName | (typeof METHOD_NAMES)[number], Methods[string]>;

/** The frame numbers its listeners, and gets events while it has any. */
const listener = z.object({ id: z.number() });

export const methods = {
  ...calls,
  /** For an adapter whose widgets show no errors: the desktop says why the service cannot be reached. */
  showOutage: { args: noArguments, permission: 'social-read' },
  subscribe: { args: listener, permission: null },
  unsubscribe: { args: listener, permission: null },
} satisfies Methods;

/** The people on the user's server. `sdk/social.ts` describes each method. */
export interface SocialContract extends Contract {
  name: 'social';
  methods: Signatures<typeof methods>;
  events: { event: SocialEvent };
}
