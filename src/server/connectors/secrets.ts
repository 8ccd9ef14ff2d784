import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import { decrypt, encrypt, loadKey } from '../credentials/encryption.ts';
import type { SecretStore } from './connector.ts';
import { toNameJson } from './records.ts';

const MAX_SECRET_LENGTH = 64 * 1024;
const MAX_SECRETS = 200;

/** `onUse` gets each secret that is read or written, so that it can be kept out of the log. */
export function createSecretStore(
  { db, config }: ServerContext,
  scope: { connector_id: string; user_id: string },
  onUse: (secret: string) => void,
): SecretStore {
  const toKey = (name: string) => ({ ...scope, name_json: toNameJson(name) });
  const getBinding = (name: string): string => JSON.stringify([scope.connector_id, scope.user_id, name]);

  async function listNames(): Promise<string[]> {
    const query = db.selectFrom('connector_secrets').select('name_json');
    const rows = await query.where((where) => where.and(scope)).execute();
    return rows.map(({ name_json }): string => JSON.parse(name_json)).sort();
  }

  return {
    listNames,
    async get(name) {
      const query = db.selectFrom('connector_secrets').select('encrypted_value');
      const row = await query.where((where) => where.and(toKey(name))).executeTakeFirst();
      if (!row) return undefined;
      const secret = decrypt(await loadKey(config), row.encrypted_value, getBinding(name));
      if (secret === undefined) {
        const message = `The secret "${name}" was encrypted with another key. Enter it again.`;
        throw new DeskshopError('credential_unavailable', message);
      }
      onUse(secret);
      return secret;
    },
    async set(name, value) {
      if (value.length > MAX_SECRET_LENGTH)
        throw new DeskshopError('too_large', `A secret may have at most ${MAX_SECRET_LENGTH} characters.`);
      if ((await listNames()).filter((other) => other !== name).length >= MAX_SECRETS)
        throw new DeskshopError('quota_exceeded', `A connector may keep ${MAX_SECRETS} secrets for you.`);
      onUse(value);
      const encrypted_value = encrypt(await loadKey(config), value, getBinding(name));
      await db
        .insertInto('connector_secrets')
        .values({ ...toKey(name), encrypted_value })
        .onConflict((conflict) =>
          conflict.columns(['connector_id', 'user_id', 'name_json']).doUpdateSet({ encrypted_value }),
        )
        .execute();
    },
    async delete(name) {
      const query = db.deleteFrom('connector_secrets').where((where) => where.and(toKey(name)));
      return (await query.returning('name_json').execute()).length > 0;
    },
  };
}
