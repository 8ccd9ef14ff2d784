// A place names the list that an item is in: the feed, a room, a conversation, or the comments on something.
import type { ItemReference } from '../../protocol/social.ts';
import type { Tables } from '../database/database.ts';

export type ItemRow = Tables['social_items'];

/** All that decides where an item is shown, and to whom. */
export type Placement = Pick<
  ItemRow,
  'id' | 'kind' | 'place' | 'author_id' | 'owner_id' | 'audience' | 'recipient_id'
>;

type PlaceType = 'room' | 'post' | 'topic';

export const FEED_PLACE = 'feed';
export const toPlace = (type: PlaceType, name: string): string => `${type}:${name}`;
export const toDirectPlace = (a: string, b: string): string => `direct:${[a, b].sort().join(':')}`;

/** Returns the name in a place, if it is of that type. */
export function parsePlace(type: PlaceType, place: string): string | null {
  return place.startsWith(`${type}:`) ? place.slice(type.length + 1) : null;
}

export function toItemReference({ id, kind, place, audience }: Placement): ItemReference {
  return {
    id,
    kind,
    isDirect: audience === 'direct',
    room: parsePlace('room', place),
    postId: parsePlace('post', place),
    topic: parsePlace('topic', place),
  };
}
