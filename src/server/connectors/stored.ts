import { DeskshopError } from '../../common/errors.ts';
import { toSlug } from '../../formats/slug.ts';
import { CONNECTOR_SLUG_PREFIX } from '../../protocol/connector-definition.ts';
import type { ConnectorSettings } from '../../protocol/connectors.ts';
import type { Config } from '../config.ts';
import { decrypt, encrypt, loadKey } from '../credentials/encryption.ts';
import { isShort } from '../credentials/redact.ts';
import type { Database, Tables } from '../database/database.ts';
import type { Description } from './connector.ts';

export type ConnectorRow = Tables['connectors'];
export type StoredDescription = Omit<Description, 'files'>;

export const toConnectorSlug = (name: string): string => CONNECTOR_SLUG_PREFIX + toSlug(name);

export function findConnector(
  db: Database,
  column: 'id' | 'name' | 'slug',
  value: string,
): Promise<ConnectorRow | undefined> {
  return db.selectFrom('connectors').selectAll().where(column, '=', value).executeTakeFirst();
}

export async function requireConnector(db: Database, name: string): Promise<ConnectorRow> {
  const row = await findConnector(db, 'name', name);
  if (row) return row;
  throw new DeskshopError(
    'not_found',
    `The server has no connector "${name}". An administrator can add it under Settings → Connectors.`,
  );
}

export function readDescription(row: ConnectorRow): StoredDescription {
  return JSON.parse(row.description_json);
}

export async function encryptSettings(
  config: Config,
  id: string,
  settings: ConnectorSettings,
): Promise<string> {
  return encrypt(await loadKey(config), JSON.stringify(settings), `connector ${id}`);
}

export async function readSettings(config: Config, row: ConnectorRow): Promise<ConnectorSettings> {
  const text = decrypt(await loadKey(config), row.encrypted_settings, `connector ${row.id}`);
  if (text !== undefined) return JSON.parse(text);
  throw new DeskshopError(
    'credential_unavailable',
    `The settings of ${row.name} were encrypted with another key. An administrator has to enter them again.`,
  );
}

/** A long value in a URL's query is taken for a key. */
export function listSecrets(settings: ConnectorSettings): string[] {
  if (settings.kind === 'imperal') return [];
  const query = settings.url ? [...new URL(settings.url).searchParams.values()] : [];
  const declared =
    settings.kind === 'mcp' ? [settings.token ?? [], Object.values(settings.env ?? {})] : [settings.secret];
  return [...declared.flat(), ...query.filter((value) => !isShort(value))];
}
