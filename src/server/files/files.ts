// Reads and writes an account's files. Paths are those that `paths.ts` returns.

import { type RawBuilder, sql } from 'kysely';
import type { Files } from '../../bundle/bundle.ts';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { decodeText, decodeUtf8 } from '../../common/text.ts';
import type { FileContent, FileList } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { type Database, takeLock, writeTransaction } from '../database/database.ts';
import { apiError } from '../http/errors.ts';

/** Announces a `FileChange` to every node. */
export const FILES_TOPIC = 'account-files';

export interface FileChange {
  userId: string;
  path: string;
}

interface FileEntry {
  path: string;
  length: number;
  updated_at: number;
}

/** `like` would ignore case on SQLite, and treat `_` as a wildcard. */
const isInside = (folder: string): RawBuilder<boolean> =>
  sql<boolean>`substr(path, 1, ${sql.lit(folder ? [...folder].length + 1 : 0)}) = ${folder && `${folder}/`}`;

export async function readFile(db: Database, userId: string, path: string): Promise<Buffer | undefined> {
  const row = await db
    .selectFrom('account_files')
    .select('content')
    .where((where) => where.and({ user_id: userId, path }))
    .executeTakeFirst();
  return row && Buffer.from(row.content);
}

export async function readText(db: Database, userId: string, path: string): Promise<string | undefined> {
  const bytes = await readFile(db, userId, path);
  return bytes && toText(bytes);
}

export function toText(bytes: Uint8Array): string {
  return decodeText(bytes)?.text ?? decodeUtf8(bytes);
}

/** Lists every file in a folder and its subfolders. The top folder is `''`. */
export async function listFiles(db: Database, userId: string, folder: string): Promise<FileEntry[]> {
  const rows = await db
    .selectFrom('account_files')
    .select(['path', 'length', 'updated_at'])
    .where('user_id', '=', userId)
    .where(isInside(folder))
    .execute();
  return rows.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Returns the content of every file in a folder and its subfolders, by its path within the folder. */
export async function readFolder(db: Database, userId: string, folder: string): Promise<Files> {
  const query = db.selectFrom('account_files').select(['path', 'content']).where('user_id', '=', userId);
  const rows = await query.where(isInside(folder)).execute();
  return new Map(rows.map(({ path, content }) => [path.slice(folder.length + 1), new Uint8Array(content)]));
}

/** Turns the paths of a folder's files into its own entries. */
export function toEntries(folder: string, paths: string[]): FileList['files'] {
  const entries = new Map<string, boolean>();
  for (const path of paths) {
    const [name = '', ...rest] = path.slice(folder ? folder.length + 1 : 0).split('/');
    entries.set(name, rest.length > 0);
  }
  return [...entries].map(([name, isDirectory]) => ({ name, isDirectory }));
}

/** No other transaction writes one of the account's files until this one ends. */
export function lockFiles(trx: Database, userId: string): Promise<void> {
  return takeLock(trx, `files ${userId}`);
}

export async function writeFile(
  context: ServerContext,
  userId: string,
  path: string,
  content: string | Uint8Array,
): Promise<void> {
  await writeTransaction(context.db, (trx) => putFile(context, trx, userId, path, content));
  context.broker.publish(FILES_TOPIC, { userId, path } satisfies FileChange);
}

/** Like `writeFile`, inside the caller's transaction. It announces nothing. */
export async function putFile(
  { config: { limits }, now }: ServerContext,
  trx: Database,
  userId: string,
  path: string,
  content: string | Uint8Array,
): Promise<void> {
  const bytes = Buffer.from(content);
  await lockFiles(trx, userId);
  const others = (await listFiles(trx, userId, '')).filter((file) => file.path !== path);
  const clash = others.find((file) => file.path.startsWith(`${path}/`) || path.startsWith(`${file.path}/`));
  if (clash || !path)
    throw new DeskshopError(
      'conflict',
      `"${path}" cannot be a file, because a folder would have a file's name.`,
    );
  const total = others.reduce((sum, { length }) => sum + length, bytes.length);
  if (others.length >= limits.accountFiles || total > limits.accountFileBytes) {
    throw new DeskshopError(
      'quota_exceeded',
      `An account may have ${limits.accountFiles} files, of ${limits.accountFileBytes / MIB} MiB in all. Delete some.`,
    );
  }
  const fields = { content: bytes, length: bytes.length, updated_at: now() };
  await trx
    .insertInto('account_files')
    .values({ user_id: userId, path, ...fields })
    .onConflict((conflict) => conflict.columns(['user_id', 'path']).doUpdateSet(fields))
    .execute();
}

export async function deleteFile({ db, broker }: ServerContext, userId: string, path: string): Promise<void> {
  const query = db.deleteFrom('account_files').where((where) => where.and({ user_id: userId, path }));
  if ((await query.returning('path').execute()).length === 0) throw missingFileError(path);
  broker.publish(FILES_TOPIC, { userId, path } satisfies FileChange);
}

export async function deleteFolder(trx: Database, userId: string, folder: string): Promise<void> {
  await trx.deleteFrom('account_files').where('user_id', '=', userId).where(isInside(folder)).execute();
}

/** Refuses to move files in among others. */
export async function moveFolder(trx: Database, userId: string, from: string, to: string): Promise<void> {
  if ((await listFiles(trx, userId, to)).length > 0)
    throw new DeskshopError(
      'conflict',
      `The folder ${to} has files already. Delete them, or pick another name.`,
    );
  await trx
    .updateTable('account_files')
    .set({ path: sql<string>`${to} || substr(path, ${sql.lit([...from].length + 1)})` })
    .where('user_id', '=', userId)
    .where(isInside(from))
    .execute();
}

export function missingFileError(path: string): DeskshopError {
  return apiError('not_found', 'file not found', `There is no file "${path}".`);
}

export function toFileContent(bytes: Buffer): FileContent {
  const text = tryOrUndefined(() => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes));
  return text === undefined ? { content: bytes.toString('base64'), encoding: 'base64' } : { content: text };
}

export function fromFileContent({ content, encoding }: FileContent): Buffer {
  return Buffer.from(content, encoding);
}
