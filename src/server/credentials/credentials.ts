import { randomBytes } from 'node:crypto';
import { DeskshopError } from '../../common/errors.ts';
import { toCredentialId, toPlaceholder } from '../../forms/credential.ts';
import type { BundleIdentity, Credential, NewCredential } from '../../protocol/fetch.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { decrypt, encrypt, loadKey } from './encryption.ts';

type Row = Omit<Tables['credentials'], 'encrypted_secret'>;

function getBinding({ id, user_id, slug, publisher, origins_json }: Row): string {
  return JSON.stringify([id, user_id, slug, publisher, origins_json]);
}

function toCredential({ id, slug, publisher, label, origins_json, created_at }: Row): Credential {
  return {
    id,
    placeholder: toPlaceholder(id),
    bundle: { slug, publisher },
    label,
    origins: JSON.parse(origins_json),
    createdAt: new Date(created_at).toISOString(),
  };
}

export async function listCredentials(db: Database, userId: string): Promise<Credential[]> {
  const query = db.selectFrom('credentials').selectAll().where('user_id', '=', userId);
  return (await query.orderBy('created_at').orderBy('id').execute()).map(toCredential);
}

export async function saveCredential(
  { db, config, now }: ServerContext,
  userId: string,
  { bundle, label, origins, secret }: NewCredential,
): Promise<Credential> {
  const { length } = await listCredentials(db, userId);
  if (length >= config.limits.credentialsPerAccount)
    throw new DeskshopError(
      'conflict',
      `You have ${length} credentials. Delete some under Settings → Account.`,
    );
  const row: Row = {
    id: randomBytes(16).toString('hex'),
    user_id: userId,
    ...bundle,
    label,
    origins_json: JSON.stringify([...new Set(origins)]),
    created_at: now(),
  };
  const encrypted_secret = encrypt(await loadKey(config), secret, getBinding(row));
  await db
    .insertInto('credentials')
    .values({ ...row, encrypted_secret })
    .execute();
  return toCredential(row);
}

export async function deleteCredential(db: Database, userId: string, id: string): Promise<void> {
  const { numDeletedRows } = await db
    .deleteFrom('credentials')
    .where((where) => where.and({ id, user_id: userId }))
    .executeTakeFirst();
  if (!numDeletedRows) throw new DeskshopError('not_found', 'You have no such credential.');
}

/** Who wants to send a credential, and where to. */
interface CredentialUse {
  userId: string;
  bundle: BundleIdentity | undefined;
  origin: string;
}

/** Returns the secret behind a placeholder. Throws unless it belongs to this user and bundle, and to this origin. */
export async function readSecret(
  { db, config }: ServerContext,
  placeholder: string,
  { userId, bundle, origin }: CredentialUse,
): Promise<string> {
  const refuse = (problem: string): DeskshopError =>
    new DeskshopError('credential_unavailable', `${problem} Enter it again in the settings.`);
  const row = await db
    .selectFrom('credentials')
    .selectAll()
    .where((where) => where.and({ id: toCredentialId(placeholder), user_id: userId }))
    .executeTakeFirst();
  if (!row || row.slug !== bundle?.slug) throw refuse('The credential is not on the server.');
  if (row.publisher !== bundle.publisher)
    throw refuse('The credential was saved for other code than is installed now.');
  const { origins } = toCredential(row);
  if (!origins.includes(origin))
    throw refuse(`The credential may be sent only to ${origins.join(', ')}, and not to ${origin}.`);
  const secret = decrypt(await loadKey(config), row.encrypted_secret, getBinding(row));
  if (secret === undefined)
    throw refuse('The credential was encrypted with another key than this server has (DESKSHOP_SECRET_KEY).');
  return secret;
}
