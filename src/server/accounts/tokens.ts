import { randomId } from '../../common/random-id.ts';
import type { TokenScope, User } from '../../protocol/accounts.ts';
import type { Broker } from '../broker/broker.ts';
import type { ServerContext } from '../context.ts';
import { createRequestBatchReader } from '../database/batch-reader.ts';
import type { Database, Tables } from '../database/database.ts';
import { isInJsonList, prepareQuery } from '../database/prepared.ts';
import { logEvent } from '../log/log.ts';
import { oncePerServer } from '../once-per-server.ts';
import { createSecret, hashSecret } from './secrets.ts';

/** A token's last use is recorded only this often, so that reading does not cost a write. */
const LAST_USED_INTERVAL_MS = 5 * 60_000;
/** The prefix lets people and secret scanners recognise a token. */
const TOKEN_PREFIX = 'dsk_';

export type TokenRow = Tables['tokens'];

/** Whoever sent a request. */
export interface Caller {
  user: User;
  tokenId: string;
  /** The name of the device or API token. */
  name: string;
  kind: TokenRow['kind'];
  scope: TokenScope;
  /** Set if the token came in the page's cookie. */
  usesCookie?: boolean;
}

/** Without `tokenId`, it is about all of the user's tokens. */
interface Revocation {
  tokenId?: string;
}

/** Returns the new row, and the token itself, which is not stored. */
export async function insertToken(
  db: Database,
  fields: Pick<TokenRow, 'user_id' | 'kind' | 'name' | 'scope' | 'created_at'>,
): Promise<{ token: string; row: TokenRow }> {
  const token = TOKEN_PREFIX + createSecret();
  const lastUsedAt = fields.kind === 'device' ? fields.created_at : null;
  const row: TokenRow = { ...fields, id: randomId(), hash: hashSecret(token), last_used_at: lastUsedAt };
  await db.insertInto('tokens').values(row).execute();
  return { token, row };
}

const selectByHashes = prepareQuery((db, hashesJson: string) =>
  db
    .selectFrom('tokens')
    .innerJoin('users', 'users.id', 'tokens.user_id')
    .select([
      'hash as id',
      'tokens.id as tokenId',
      'tokens.name',
      'kind',
      'scope',
      'last_used_at',
      'user_id',
      'users.name as userName',
      'role',
    ])
    .where(isInJsonList(db, 'hash', hashesJson)),
);

/** The requests that arrive together share one query. */
const getTokenReader = oncePerServer(({ db }) =>
  createRequestBatchReader((hashes) => selectByHashes(db, JSON.stringify(hashes))),
);

/** Looks a token up, and records its use. `wasRenewed` is true whenever that use was written. */
export async function findCaller(
  context: ServerContext,
  token: string,
): Promise<{ caller: Caller; wasRenewed: boolean } | undefined> {
  const { db, now } = context;
  const row = await getTokenReader(context)(hashSecret(token));
  if (!row) return undefined;
  const wasRenewed = row.last_used_at === null || now() - row.last_used_at >= LAST_USED_INTERVAL_MS;
  if (wasRenewed) {
    const update = db.updateTable('tokens').set({ last_used_at: now() }).where('id', '=', row.tokenId);
    // A full disk must not stop anyone from reading.
    await update.execute().catch(() => {});
  }
  const user: User = { id: row.user_id, name: row.userName, role: row.role };
  return {
    caller: { user, tokenId: row.tokenId, name: row.name, kind: row.kind, scope: row.scope },
    wasRenewed,
  };
}

export async function hasToken(db: Database, tokenId: string): Promise<boolean> {
  return (
    (await db.selectFrom('tokens').select('id').where('id', '=', tokenId).executeTakeFirst()) !== undefined
  );
}

/** Returns a user's devices or API tokens, oldest first. */
export function listTokens(db: Database, userId: string, kind: TokenRow['kind']): Promise<TokenRow[]> {
  return db
    .selectFrom('tokens')
    .selectAll()
    .where('user_id', '=', userId)
    .where('kind', '=', kind)
    .orderBy('created_at')
    .orderBy('id')
    .execute();
}

/** Deletes those of the tokens that are the user's and of that kind, and returns whether there were any. */
export async function revokeTokens(
  { db, broker }: ServerContext,
  userId: string,
  kind: TokenRow['kind'],
  tokenIds: string[],
): Promise<boolean> {
  if (tokenIds.length === 0) return false;
  const deleted = await db
    .deleteFrom('tokens')
    .where('user_id', '=', userId)
    .where('kind', '=', kind)
    .where('id', 'in', tokenIds)
    .returning('id')
    .execute();
  for (const { id } of deleted) {
    logEvent('token_revoked', { userId, tokenId: id, kind });
    publishRevocation(broker, userId, id);
  }
  return deleted.length > 0;
}

/** Tells every node that a token is gone. Without `tokenId`, all of the user's are. */
export function publishRevocation(broker: Broker, userId: string, tokenId?: string): void {
  broker.publish(`revoked/${userId}`, { tokenId } satisfies Revocation);
}

/** Calls `listener` when the caller's token is revoked, on any node. Returns the teardown. */
export function onRevoked(
  broker: Broker,
  caller: Caller,
  listener: () => void,
  onMissed: () => void,
): () => void {
  return broker.subscribe<Revocation>(
    `revoked/${caller.user.id}`,
    ({ tokenId = caller.tokenId }) => {
      if (tokenId === caller.tokenId) listener();
    },
    onMissed,
  );
}
