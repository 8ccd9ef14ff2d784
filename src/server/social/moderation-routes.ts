// These work while the service is switched off, so that content can be removed before it is shown again.
import { createPageSchema, itemSchema, pageQuerySchema, socialStatusSchema } from '../../protocol/social.ts';
import type { ServerContext } from '../context.ts';
import { readTransaction } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import type { SocialAccess } from './access.ts';
import { editSocial } from './log.ts';
import { readPerson, unreachableError } from './people.ts';
import { updateProfile } from './profiles.ts';
import { findItem, missingItemError, readItemPage } from './read-items.ts';
import { isEnabled, setEnabled } from './state.ts';
import { deleteItem, deleteItemsOf } from './write-items.ts';

export function addModerationRoutes(api: Api, context: ServerContext, { limit }: SocialAccess): void {
  const { db } = context;
  const status = { path: '/social/status', response: socialStatusSchema } as const;
  api.route(
    { ...status, method: 'get', summary: 'Ask whether social features are on', access: 'user' },
    async () => ({
      isEnabled: await isEnabled(db),
    }),
  );
  api.route(
    {
      ...status,
      method: 'put',
      summary: 'Turn social features on or off',
      access: 'admin',
      body: socialStatusSchema,
    },
    async ({ body }) => {
      await setEnabled(context, body.isEnabled);
      return body;
    },
  );
  api.route(
    {
      method: 'delete',
      path: '/social/items',
      summary: 'Delete all your posts, messages, comments and reactions',
      access: 'user',
    },
    async ({ caller }) => {
      await limit(caller, 'reset');
      await editSocial(context, (transaction) =>
        deleteItemsOf(transaction, caller.user.id, ['public', 'friends', 'direct']),
      );
    },
  );
  api.route(
    {
      method: 'get',
      path: '/social/moderation/items',
      summary: 'List all that is public, whoever has blocked whom',
      access: 'admin',
      query: pageQuerySchema,
      response: createPageSchema(itemSchema),
    },
    ({ caller, query }) =>
      readTransaction(db, (trx) =>
        readItemPage(
          trx,
          caller.user.id,
          trx.selectFrom('social_items').selectAll().where('audience', '=', 'public'),
          query,
        ),
      ),
  );
  api.route(
    {
      method: 'delete',
      path: '/social/moderation/items/{itemId}',
      summary: "Remove anyone's post, comment or message in a room",
      access: 'admin',
    },
    ({ params }) =>
      editSocial(context, async (transaction) => {
        const row = await findItem(transaction.trx, params.itemId);
        if (!row || row.audience === 'direct') throw missingItemError();
        await deleteItem(transaction, row);
      }),
  );
  api.route(
    {
      method: 'delete',
      path: '/social/moderation/people/{personId}',
      summary: "Clear a person's profile, and remove all that they wrote apart from direct messages",
      access: 'admin',
    },
    ({ params: { personId } }) =>
      editSocial(context, async (transaction) => {
        if (!(await readPerson(transaction.trx, personId))) throw unreachableError();
        await updateProfile(transaction, personId, { displayName: '', bio: '', emoji: null });
        await deleteItemsOf(transaction, personId, ['public', 'friends']);
      }),
  );
}
