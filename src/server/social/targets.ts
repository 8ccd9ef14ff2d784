// Finds the place that a request names, and refuses one that the caller may not use.
import { DeskshopError } from '../../common/errors.ts';
import type { Database } from '../database/database.ts';
import { type Placement, toDirectPlace, toPlace } from './places.ts';
import { missingItemError, requireVisibleItem } from './read-items.ts';
import { requireOther, requireReachable } from './relations.ts';

export type Target = Omit<Placement, 'id'>;

export async function requireChat(
  db: Database,
  callerId: string,
  { room, userId }: { room?: string; userId?: string },
): Promise<Target> {
  const common = { kind: 'message', author_id: callerId, owner_id: callerId } as const;
  if (room && !userId)
    return { ...common, place: toPlace('room', room), audience: 'public', recipient_id: null };
  if (room || !userId) throw new DeskshopError('invalid_arguments', 'Give either "room" or "userId".');
  requireOther(callerId, userId, 'message');
  await requireReachable(db, callerId, userId);
  return { ...common, place: toDirectPlace(callerId, userId), audience: 'direct', recipient_id: userId };
}

export async function requireCommentTarget(
  db: Database,
  callerId: string,
  { postId, topic }: { postId?: string; topic?: string },
): Promise<Target> {
  const common = { kind: 'comment', author_id: callerId, recipient_id: null } as const;
  if (topic && !postId)
    return { ...common, place: toPlace('topic', topic), audience: 'public', owner_id: callerId };
  if (topic || !postId) throw new DeskshopError('invalid_arguments', 'Give either "postId" or "topic".');
  const { kind, audience, owner_id } = await requireVisibleItem(db, callerId, postId);
  if (kind !== 'post') throw missingItemError();
  return { ...common, place: toPlace('post', postId), audience, owner_id };
}
