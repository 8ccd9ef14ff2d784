// What the server knows of a user besides their desktop. Restore ignores these files.
import { splitKey } from '../../protocol/data-keys.ts';
import { listTokens } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { readDifferences, toEntry } from '../history/entries.ts';
import { RETENTION_MS } from '../history/prune.ts';

const VERSION = 1;
const CUT_SHORT_NOTE =
  'The list stops here, because Restore would refuse a larger zip. The server still has the rest.';

const toDate = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());

/** Each field is named, so that a hash or a secret that a table gains later cannot slip in. */
export async function writeProfile(db: Database, userId: string): Promise<string> {
  const user = await db.selectFrom('users').selectAll().where('id', '=', userId).executeTakeFirstOrThrow();
  const profile = {
    version: VERSION,
    id: user.id,
    name: user.name,
    role: user.role,
    createdAt: toDate(user.created_at),
    hasPassword: user.password_hash !== null,
    identities: await db
      .selectFrom('oidc_identities')
      .select(['issuer', 'subject'])
      .where('user_id', '=', userId)
      .execute(),
    devices: (await listTokens(db, userId, 'device')).map((device) => ({
      name: device.name,
      createdAt: toDate(device.created_at),
      lastSeenAt: toDate(device.last_used_at),
    })),
    apiTokens: (await listTokens(db, userId, 'api')).map((token) => ({
      name: token.name,
      scope: token.scope,
      createdAt: toDate(token.created_at),
      lastUsedAt: toDate(token.last_used_at),
    })),
  };
  return `${JSON.stringify(profile, null, 2)}\n`;
}

/** Lists the history, newest first. An entry has the values that differ from today's, with `null` for none. */
export async function* listHistory({ db, now }: ServerContext, streamId: string): AsyncGenerator<object> {
  const entries = db.selectFrom('history_entries').where('stream_id', '=', streamId);
  const ids = await entries
    .select('id')
    .where((where) => where('is_new', '=', 1).or('created_at', '>=', now() - RETENTION_MS))
    .orderBy('saved_at', 'desc')
    .orderBy('revision', 'desc')
    .execute();
  for (const { id } of ids) {
    const row = await entries.selectAll().where('id', '=', id).executeTakeFirst();
    // It was thinned out meanwhile.
    if (!row) continue;
    const values = (await readDifferences(db, row)).map(({ key, text }) => {
      const [, space, name] = splitKey(key);
      return { space, key: name, text };
    });
    yield { ...toEntry(row), values };
  }
}

/** Writes a list as a JSON file. If an item does not fit in the room that is left, the file ends, and says so. */
export async function* writeList(
  items: AsyncIterable<object> | Iterable<object>,
  getFreeBytes: () => number,
): AsyncGenerator<string> {
  yield `{"version": ${VERSION}, "entries": [`;
  let separator = '\n';
  for await (const item of items) {
    const text = separator + JSON.stringify(item, null, 2);
    if (Buffer.byteLength(text) > getFreeBytes()) {
      yield `\n], "isComplete": false, "note": "${CUT_SHORT_NOTE}"}\n`;
      return;
    }
    yield text;
    separator = ',\n';
  }
  yield '\n], "isComplete": true}\n';
}
