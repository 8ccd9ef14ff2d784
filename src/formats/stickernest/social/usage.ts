import type { NamedPermission } from '../../../bundle/permissions.ts';

/** What a bundle's code and manifest show of how it uses StickerNest's social layer. */
export interface SocialUsage {
  /** Empty if it does not use it. */
  permissions: NamedPermission[];
  listens: boolean;
  /** Whether the code has this text as a string, such as the name of an event. */
  mentions(name: string): boolean;
}

export const DECLARED_PERMISSIONS = new Map<unknown, NamedPermission>([
  ['social:read', 'social-read'],
  ['social:subscribe', 'social-read'],
  ['social:write', 'social-write'],
]);

/** The events that only the server may cause. */
export const SERVER_EVENT =
  /social:(?:activity-new|feed-update|current-user|chat-(?:message(?:-new|-deleted)?|typing|reaction)|message-new|typing|comment-(?:new|deleted|liked)|notification-(?:new|read)|presence-update|online-status-changed|friends-loaded|follow-new|unfollow)|presence:user-(?:joined|left)/;

/** StickerNest's MySpace widgets use these names for their own sample data, in other shapes. */
const AMBIGUOUS_EVENT = /^social:(message-new|comment-new|comment-deleted|online-status-changed)$/;
const ACTION =
  /['"`]social:(get(Feed|Profile|Notifications|CurrentUser|Following|Followers|Messages|OnlineUsers)|isFollowing|searchUsers|sendMessage|mark(All)?Read|follow)['"`]|widget:request-user/;
const CHAT_WRITE =
  /['"`]social:sendMessage['"`]|(\bemit\w*\(|\b(event|type)\s*:)\s*['"`]social:(chat-(message|typing|reaction)|typing)['"`]/;

/** The client that StickerNest's documentation gives to every widget defines `follow`, even where nothing calls it. */
function follows(code: string): boolean {
  if (!/['"`]social:follow['"`]|request\(\s*['"`]social:unfollow/.test(code)) return false;
  return !/\basync follow\(\w*\)\s*\{/.test(code) || /\.(un)?follow\(/.test(code);
}

/** `declared` is the manifest's `permissions`, which real widgets leave out. */
export function findSocialUsage(code: string, declared: unknown): SocialUsage {
  const mentions = (name: string): boolean =>
    ["'", '"', '`'].some((quote) => code.includes(quote + name + quote));
  const names = [declared].flat();
  const permissions = new Set(names.flatMap((name) => DECLARED_PERMISSIONS.get(name) ?? []));
  const events = (code.match(new RegExp(SERVER_EVENT, 'g')) ?? []).filter(mentions);
  const hasServerShapes = /\b(channelId|targetType)\b/.test(code);
  if (
    permissions.size > 0 ||
    ACTION.test(code) ||
    events.some((name) => hasServerShapes || !AMBIGUOUS_EVENT.test(name))
  ) {
    permissions.add('social-read');
    const comments =
      mentions('social:comment-new') && (mentions('comment.added') || mentions('comment.liked'));
    if (comments || CHAT_WRITE.test(code) || follows(code)) permissions.add('social-write');
  }
  return {
    permissions: [...permissions].sort(),
    listens: events.length > 0 || names.includes('social:subscribe'),
    mentions,
  };
}
