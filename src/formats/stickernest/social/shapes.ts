// Our records as StickerNest's widgets read them. Its documentation, its replies and its events name the same field
// differently, so one object has every name.
import type {
  SocialComment,
  SocialMessage,
  SocialNotification,
  SocialPerson,
  SocialPost,
  SocialProfile,
} from '../../../sdk/social.ts';

export type Shape = Record<string, unknown>;

/** The reaction that a like stands for. */
export const LIKE = '❤️';

const toDate = (time: number): string => new Date(time).toISOString();

/** The widgets show a picture only from a URL. */
function getAvatarUrl({ emoji }: SocialPerson): string | null {
  if (!emoji) return null;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><text x="16" y="23" font-size="19" text-anchor="middle">${emoji}</text></svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** `username` is what the widgets show, so it holds the display name. */
export function toUser(person: SocialPerson): Shape {
  const { id, displayName } = person;
  const avatarUrl = getAvatarUrl(person);
  return {
    id,
    userId: id,
    username: displayName,
    userName: displayName,
    displayName,
    display_name: displayName,
    avatarUrl,
    avatar_url: avatarUrl,
    userAvatar: avatarUrl,
  };
}

export function toProfile(profile: SocialProfile): Shape {
  const { name, bio, followerCount, followingCount, isFollowing, isOnline } = profile;
  return {
    ...toUser(profile),
    username: name,
    bio,
    followersCount: followerCount,
    followingCount,
    isFollowing,
    isOnline,
  };
}

function toActor(person: SocialPerson): Shape {
  const user = toUser(person);
  return {
    actor_id: person.id,
    actorName: person.displayName,
    actorAvatar: user.avatarUrl,
    actor: user,
    profiles: user,
  };
}

/** The widgets know no verb for recommending, so the title says it. */
export function toActivity({ id, author, text, widget, createdAt }: SocialPost): Shape {
  return {
    id,
    ...toActor(author),
    verb: 'published',
    object_type: widget ? 'widget' : 'post',
    object_id: widget?.slug ?? id,
    metadata: { title: widget ? `a recommendation of ${widget.label}${text && `: ${text}`}` : text },
    created_at: toDate(createdAt),
  };
}

/** `place` is the widget's own name for the room. */
export function toMessage(message: SocialMessage, place: string): Shape {
  const author = toUser(message.author);
  const timestamp = toDate(message.createdAt);
  return {
    ...author,
    id: message.id,
    canvasId: place,
    channelId: place,
    author,
    content: message.text,
    timestamp,
    created_at: timestamp,
    replyTo: message.replyTo?.id ?? null,
    replyToName: message.replyTo?.author.displayName ?? null,
    reactions: message.reactions,
  };
}

export interface CommentShape {
  id: string;
  content: string;
  authorId: string;
  authorName: string;
  avatarUrl: string | null;
  createdAt: string;
  parentId: string | null;
  likeCount: number;
  isLiked: boolean;
}

export function toComment(comment: SocialComment, parentId: string | null, userId: string): CommentShape {
  const likes = comment.reactions[LIKE] ?? [];
  return {
    id: comment.id,
    content: comment.text,
    authorId: comment.author.id,
    authorName: comment.author.displayName,
    avatarUrl: getAvatarUrl(comment.author),
    createdAt: toDate(comment.createdAt),
    parentId,
    likeCount: likes.length,
    isLiked: likes.includes(userId),
  };
}

/** A widget words each of its own types itself. Where that would be wrong, `system` makes it show our message. */
function describe({ type, item, text }: SocialNotification): {
  type: string;
  action: string;
  title?: string;
} {
  const kind = item?.kind ?? 'post';
  const quote = text && ` “${text}”`;
  const detail = text && `: ${text}`;
  switch (type) {
    case 'follow':
      return { type, action: 'started following you' };
    case 'reaction':
      return { type: 'like', action: `reacted to your ${kind}${quote}`, title: kind + quote };
    case 'comment':
      return { type, action: `commented on your post${detail}`, title: `post${detail}` };
    case 'mention':
      return { type: kind === 'comment' ? type : 'system', action: `mentioned you${detail}` };
    case 'reply':
      return { type: 'system', action: `replied to you${detail}` };
    case 'share':
      return { type: 'system', action: `shared${quote} with you` };
  }
}

export function toNotification(notification: SocialNotification, userId: string): Shape {
  const { id, actor, item, text, readAt, createdAt } = notification;
  const { type, action, title = text } = describe(notification);
  return {
    id,
    recipient_id: userId,
    ...toActor(actor),
    type,
    object_type: item?.kind ?? (notification.type === 'share' ? 'widget' : 'user'),
    object_id: item?.id ?? null,
    message: `${actor.displayName} ${action}`,
    metadata: { title },
    read: readAt !== null,
    read_at: readAt === null ? null : toDate(readAt),
    created_at: toDate(createdAt),
  };
}

/** The documentation's table has an event's record under a key, and its code reads the fields directly. */
export function flatAndUnder(key: string, shape: Shape): Shape {
  return { ...shape, [key]: shape };
}
