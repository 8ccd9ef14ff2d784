// An account's extensions, files and conversations, one row at a time. A record never has a credential's value.
import type { ServerContext } from '../context.ts';
import { listExtensions } from '../extensions/read.ts';
import { listFiles, readFile, toFileContent } from '../files/files.ts';
import { listTurns, toThread } from '../threads/threads.ts';

export async function* exportExtensions(context: ServerContext, userId: string): AsyncGenerator<object> {
  yield* await listExtensions(context, userId);
}

export async function* exportFiles({ db }: ServerContext, userId: string): AsyncGenerator<object> {
  for (const { path } of await listFiles(db, userId, '')) {
    const bytes = await readFile(db, userId, path);
    if (bytes) yield { path, ...toFileContent(bytes) };
  }
}

export async function* exportThreads({ db, now }: ServerContext, userId: string): AsyncGenerator<object> {
  const query = db.selectFrom('threads').selectAll().where('user_id', '=', userId);
  for (const row of await query.orderBy('updated_at', 'desc').execute())
    yield { ...toThread(row, now()), turns: await listTurns(db, row.id, Number.MAX_SAFE_INTEGER) };
}
