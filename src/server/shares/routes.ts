import * as z from 'zod';
import { DeskshopError } from '../../common/errors.ts';
import {
  acceptanceSchema,
  acceptedSchema,
  newMemberSchema,
  roleChangeSchema,
  seenNoticesSchema,
  shareListSchema,
} from '../../protocol/shares.ts';
import type { ServerContext } from '../context.ts';
import { readTransaction } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import { createRateLimiter } from '../http/rate-limit.ts';
import { notifyOfShare } from '../social/notifications.ts';
import { requireEnabled } from '../social/state.ts';
import { editStream } from '../sync/streams.ts';
import { describeWidget, readZip } from './bundle.ts';
import { editShare, requireMembership, WRITER } from './edit.ts';
import { accept, invite } from './invitations.ts';
import { SHARE_LIMITS } from './limits.ts';
import { listShares } from './list.ts';
import { type LockedShare, leaveShare, type Membership, removeMember, setRole } from './members.ts';
import { deleteNotices, listNotices } from './notices.ts';

const SHARE_PATH = '/shares/{shareId}';
const MEMBER_PATH = '/shares/{shareId}/members/{memberId}';

export function addOwnerRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  const limiter = createRateLimiter(SHARE_LIMITS.invitationsPerHour, 3600, 'You have sent many invitations.');
  api.route(
    {
      method: 'post',
      path: '/shares',
      summary: 'Invite someone to one of your cards',
      access: 'user',
      body: newMemberSchema,
      status: 201,
      response: z.object({ id: z.string() }),
    },
    async ({ caller: { user }, body }) => {
      await requireEnabled(db);
      if (body.userId === user.id)
        throw new DeskshopError('invalid_arguments', 'The card is yours already. Choose someone else.');
      await limiter.consume(user.id);
      const widget = await describeWidget(db, user.id, body.cardId);
      const id = await editStream(context, WRITER, user.id, (transaction) =>
        invite(transaction, widget, body),
      );
      await notifyOfShare(context, { userId: body.userId, actorId: user.id, label: widget.label });
      return { id };
    },
  );
  api.route(
    {
      method: 'patch',
      path: MEMBER_PATH,
      summary: "Change a member's role",
      access: 'user',
      body: roleChangeSchema,
    },
    ({ caller: { user }, params, body }) =>
      editShare(context, user.id, params.shareId, (share, own) =>
        setRole(share, requireMember(share, own, params.memberId), body.role),
      ),
  );
  api.route(
    { method: 'delete', path: MEMBER_PATH, summary: 'Take a card or an invitation back', access: 'user' },
    ({ caller: { user }, params }) =>
      editShare(context, user.id, params.shareId, (share, own) =>
        removeMember(share, requireMember(share, own, params.memberId).user_id, user.id),
      ),
  );
}

export function addMemberRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  api.route(
    {
      method: 'get',
      path: '/shares',
      summary: 'List your shared cards and invitations',
      access: 'user',
      response: shareListSchema,
    },
    ({ caller: { user } }) =>
      readTransaction(db, async (trx) => ({
        shares: await listShares(trx, user.id),
        notices: await listNotices(trx, user.id),
      })),
  );
  api.route(
    {
      method: 'post',
      path: '/shares/seen-notices',
      summary: 'Delete notices that the user has seen',
      access: 'user',
      body: seenNoticesSchema,
    },
    ({ caller, body }) => deleteNotices(db, caller.user.id, body.ids),
  );
  api.route(
    {
      method: 'get',
      path: `${SHARE_PATH}/bundle`,
      summary: "Download the owner's bundle of a shared card",
      access: 'user',
      rawResponse: 'application/zip',
    },
    async ({ caller, params }) => {
      const own = await requireMembership(context, caller.user.id, params.shareId);
      return new Response((await readZip(db, own.owner_id, own)) as Uint8Array<ArrayBuffer>, {
        headers: { 'Content-Type': 'application/zip', 'Content-Disposition': 'attachment' },
      });
    },
  );
  api.route(
    {
      method: 'post',
      path: `${SHARE_PATH}/accept`,
      summary: 'Accept an invitation, once the widget is installed',
      access: 'user',
      body: acceptanceSchema,
      response: acceptedSchema,
    },
    ({ caller, params, body }) =>
      editShare(context, caller.user.id, params.shareId, async (share, own, transaction) => {
        await requireEnabled(transaction.trx);
        return { cardId: await accept(transaction, share, own, body.pageId) };
      }),
  );
  api.route(
    {
      method: 'delete',
      path: SHARE_PATH,
      summary: 'Decline or leave a share, or as its owner end it',
      access: 'user',
    },
    ({ caller: { user }, params }) =>
      editShare(context, user.id, params.shareId, (share) => leaveShare(share, user.id)),
  );
}

function requireMember({ members }: LockedShare, own: Membership, memberId: string): Membership {
  if (own.role !== 'owner')
    throw new DeskshopError('forbidden', 'Only the owner of a shared card can change who has it.');
  const member = members.find(({ user_id, role }) => user_id === memberId && role !== 'owner');
  if (member) return member;
  throw new DeskshopError('not_found', 'That person does not have this card, or no longer.');
}
