import { DeskshopError } from '../../common/errors.ts';
import type { SocketMessage } from '../../protocol/sync.ts';
import type { Caller } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import { type Database, forUpdate, type Tables, writeTransaction } from '../database/database.ts';

export type Stream = Tables['streams'];

/** The device, token or job that the history names as the author of a write. */
type Writer = Pick<Caller, 'name' | 'tokenId'>;

/** A write transaction that holds one stream's lock. What is changed in `stream` is saved at its end. */
export interface StreamTransaction {
  context: ServerContext;
  trx: Database;
  stream: Stream;
  caller: Writer;
  now: number;
  /** Set it to tell the stream's devices that the list of conflicts has changed. */
  hasConflictChange?: boolean;
  /** They run once the transaction has been committed. */
  onCommit: (() => void)[];
}

/** Returns the id of a stream that the caller may use. So far that is only their account's own. */
export function requireStream({ user }: Caller, streamId: string = user.id): string {
  if (streamId === user.id) return streamId;
  throw new DeskshopError('forbidden', 'That desktop belongs to another account. Sign in to it first.');
}

export const getStreamTopic = (streamId: string): string => `stream/${streamId}`;

/** A stream is stored from its first write on. Until then it is empty. */
export async function readStream(db: Database, id: string): Promise<Stream> {
  const stored = await db.selectFrom('streams').selectAll().where('id', '=', id).executeTakeFirst();
  return stored ?? createEmptyStream(id);
}

function createEmptyStream(id: string): Stream {
  return {
    id,
    owner_id: id,
    revision: 0,
    pruned_revision: 0,
    used_bytes: 0,
    history_bytes: 0,
    maintained_at: 0,
  };
}

/** Runs `work` on a locked stream, and announces what it has changed once that is on disk. */
export async function editStream<T>(
  context: ServerContext,
  caller: Writer,
  id: string,
  work: (transaction: StreamTransaction) => Promise<T>,
): Promise<T> {
  const onCommit: (() => void)[] = [];
  const result = await writeTransaction(context.db, async (trx) => {
    const lock = forUpdate(trx, trx.selectFrom('streams').selectAll().where('id', '=', id));
    let before = await lock.executeTakeFirst();
    if (!before) {
      await trx
        .insertInto('streams')
        .values(createEmptyStream(id))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      before = await lock.executeTakeFirstOrThrow();
    }
    const stream = { ...before };
    const transaction: StreamTransaction = { context, trx, stream, caller, now: context.now(), onCommit };
    const value = await work(transaction);
    const { id: _id, owner_id: _ownerId, ...counters } = stream;
    if (JSON.stringify(stream) !== JSON.stringify(before))
      await trx.updateTable('streams').set(counters).where('id', '=', id).execute();
    const message: SocketMessage = {
      revision: stream.revision,
      hasConflictChange: transaction.hasConflictChange,
    };
    if (stream.revision !== before.revision || message.hasConflictChange)
      onCommit.push(() => context.broker.publish(getStreamTopic(id), message));
    return value;
  });
  for (const run of onCommit) run();
  return result;
}

export function quotaError({ config }: ServerContext): DeskshopError {
  return new DeskshopError(
    'quota_exceeded',
    `This account's ${Math.round(config.quotaBytes / 2 ** 20)} MiB on the server are full. Delete something, or ask an administrator.`,
  );
}
