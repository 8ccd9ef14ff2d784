// The file that a proposal replaces.
import type { Extension } from '../../protocol/extensions.ts';
import type { Database } from '../database/database.ts';
import {
  findConfigOwner,
  formatConfig,
  mergeConfig,
  parseConfig,
  toConfig,
} from '../extensions/config-files.ts';
import { toExtension } from '../extensions/rows.ts';
import { readFile } from '../files/files.ts';
import { hashText } from '../sync/keys.ts';

type Owner = Pick<Extension, 'type' | 'name'>;

async function readRecord(db: Database, user_id: string, owner: Owner): Promise<Extension | undefined> {
  const query = db.selectFrom('extensions').selectAll();
  const row = await query.where((where) => where.and({ user_id, ...owner })).executeTakeFirst();
  return row && toExtension(row);
}

/** A YAML file that has never been written shows its record, as it does in the API. */
export async function readTarget(db: Database, userId: string, path: string): Promise<Buffer | undefined> {
  const bytes = await readFile(db, userId, path);
  const owner = bytes ? undefined : findConfigOwner(path);
  const record = owner && (await readRecord(db, userId, owner));
  return record ? Buffer.from(await formatConfig(toConfig(record))) : bytes;
}

export function hashTarget(bytes: Buffer | undefined): string {
  return bytes ? hashText(bytes.toString('latin1')) : 'missing';
}

/** Throws if the text would break the agent or job whose YAML file it is. */
export async function validateTarget(
  db: Database,
  userId: string,
  path: string,
  text: string,
): Promise<void> {
  const owner = findConfigOwner(path);
  if (!owner) return;
  const empty = { ...owner, description: '', definition: {}, trigger_def: null };
  await mergeConfig((await readRecord(db, userId, owner)) ?? empty, await parseConfig(text, path));
}
