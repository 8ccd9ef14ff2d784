import { DeskshopError } from '../../common/errors.ts';
import {
  type ApiToken,
  apiTokenListSchema,
  createApiTokenSchema,
  type Device,
  deviceListSchema,
  deviceSchema,
  newApiTokenSchema,
  renameDeviceSchema,
} from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import { takeLock, writeTransaction } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import { logEvent } from '../log/log.ts';
import { type Caller, insertToken, listTokens, revokeTokens, type TokenRow } from './tokens.ts';

function toDevice(row: TokenRow, caller: Caller): Device {
  return {
    id: row.id,
    name: row.name,
    createdAt: new Date(row.created_at).toISOString(),
    lastSeenAt: new Date(row.last_used_at ?? row.created_at).toISOString(),
    isCurrent: row.id === caller.tokenId,
  };
}

function toApiToken(row: TokenRow): ApiToken {
  return {
    id: row.id,
    name: row.name,
    scope: row.scope,
    createdAt: new Date(row.created_at).toISOString(),
    lastUsedAt: row.last_used_at === null ? null : new Date(row.last_used_at).toISOString(),
  };
}

function notFoundError(what: 'device' | 'token'): DeskshopError {
  return new DeskshopError(
    'not_found',
    `Your account has no such ${what}. It may have been revoked already.`,
  );
}

export function addDeviceRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  const device = { path: '/devices/{deviceId}', access: 'user' } as const;

  api.route(
    {
      method: 'get',
      path: '/devices',
      summary: 'List your devices',
      access: 'user',
      response: deviceListSchema,
    },
    async ({ caller }) => ({
      devices: (await listTokens(db, caller.user.id, 'device')).map((row) => toDevice(row, caller)),
    }),
  );

  api.route(
    {
      ...device,
      method: 'patch',
      summary: 'Rename a device',
      body: renameDeviceSchema,
      response: deviceSchema,
    },
    async ({ caller, params, body }) => {
      const row = await db
        .updateTable('tokens')
        .set({ name: body.name })
        .where('id', '=', params.deviceId)
        .where('user_id', '=', caller.user.id)
        .where('kind', '=', 'device')
        .returningAll()
        .executeTakeFirst();
      if (!row) throw notFoundError('device');
      return toDevice(row, caller);
    },
  );

  api.route({ ...device, method: 'delete', summary: 'Sign a device out' }, async ({ caller, params }) => {
    if (!(await revokeTokens(context, caller.user.id, 'device', [params.deviceId])))
      throw notFoundError('device');
  });
}

export function addApiTokenRoutes(api: Api, context: ServerContext): void {
  const { db, config, now } = context;

  api.route(
    {
      method: 'get',
      path: '/tokens',
      summary: 'List your API tokens',
      access: 'user',
      response: apiTokenListSchema,
    },
    async ({ caller }) => ({ tokens: (await listTokens(db, caller.user.id, 'api')).map(toApiToken) }),
  );

  api.route(
    {
      method: 'post',
      path: '/tokens',
      summary: 'Create an API token, which is shown only this once',
      access: 'user',
      body: createApiTokenSchema,
      response: newApiTokenSchema,
      status: 201,
    },
    async ({ caller: { user }, body }) => {
      const created = await writeTransaction(db, async (trx) => {
        const { tokensPerAccount } = config.limits;
        await takeLock(trx, `tokens of ${user.id}`);
        if ((await listTokens(trx, user.id, 'api')).length >= tokensPerAccount) {
          throw new DeskshopError(
            'conflict',
            `An account may have ${tokensPerAccount} API tokens. Revoke one first.`,
          );
        }
        const { token, row } = await insertToken(trx, {
          ...body,
          user_id: user.id,
          kind: 'api',
          created_at: now(),
        });
        return { ...toApiToken(row), token };
      });
      logEvent('token_created', { userId: user.id, tokenId: created.id, scope: created.scope });
      return created;
    },
  );

  api.route(
    { method: 'delete', path: '/tokens/{tokenId}', summary: 'Revoke an API token', access: 'user' },
    async ({ caller, params }) => {
      if (!(await revokeTokens(context, caller.user.id, 'api', [params.tokenId])))
        throw notFoundError('token');
    },
  );
}
