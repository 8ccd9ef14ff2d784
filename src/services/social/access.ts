import type { SocialEvent } from '../../protocol/social.ts';
import { DEFAULT_ROOM } from '../../protocol/social-limits.ts';
import type { Caller } from '../types.ts';

type ReadPermission = 'social-read' | 'social-messages';

export function getReadPermission(isDirect: boolean): ReadPermission {
  return isDirect ? 'social-messages' : 'social-read';
}

export function mayListen(caller: Caller): boolean {
  return caller.has('social-read') || caller.has('social-messages');
}

export function mayHear(caller: Caller, event: SocialEvent): boolean {
  return event.type === 'reset' ? mayListen(caller) : caller.has(getReadPermission(isDirect(event)));
}

/** Other people see a room's name, so choosing one is writing. The default room's name tells them nothing. */
export function getRoomPermission(room: string): 'social-read' | 'social-write' {
  return room === DEFAULT_ROOM ? 'social-read' : 'social-write';
}

function isDirect(event: Exclude<SocialEvent, { type: 'reset' }>): boolean {
  switch (event.type) {
    case 'message':
      return event.message.room === null;
    case 'typing':
      return event.room === null;
    case 'reactions':
    case 'deleted':
      return event.item.isDirect;
    case 'notification':
      return event.notification.item?.isDirect ?? false;
    case 'post':
    case 'comment':
    case 'presence':
    case 'profile':
    case 'follow':
    case 'notifications-read':
      return false;
    // An event of a newer server may be private too.
    default:
      return true;
  }
}
