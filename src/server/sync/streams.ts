import { DeskshopError } from '../../common/errors.ts';
import type { Delta, SocketMessage } from '../../protocol/sync.ts';
import type { Caller } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import { type Database, forUpdate, type Tables, writeTransaction } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import { deltas } from './deltas.ts';

export type Stream = Tables['streams'];

const COUNTERS = ['revision', 'pruned_revision', 'used_bytes', 'history_bytes', 'maintained_at'] as const;

/** Rolls back a transaction that needs a lock which it should have taken earlier. */
const OUT_OF_ORDER = new Error('A stream was locked out of order.');

/** The device, token or job that the history names as the author of a write. */
type Writer = Pick<Caller, 'name' | 'tokenId'>;

/** A write transaction that holds one stream's lock. What is changed in `stream` is saved at its end. */
export interface StreamTransaction {
  context: ServerContext;
  trx: Database;
  stream: Stream;
  caller: Writer;
  now: number;
  /** The run of the server that it has written as, once it has taken a revision. */
  writerId?: string;
  /** Set it to send the commit along with its announcement. */
  delta?: Delta;
  /** Set it to tell the stream's devices that the list of conflicts has changed. */
  hasConflictChange?: boolean;
  /** They run once the transaction has been committed. */
  onCommit: (() => void)[];
  /**
   * Locks other accounts' streams too, and returns all that are locked, by id. One that does not exist is left out.
   * To keep the order of locks, this may start the whole transaction again.
   */
  lockStreams(ids: string[]): Promise<ReadonlyMap<string, StreamTransaction>>;
}

/** Returns the id of a stream that the caller may use. So far that is only their account's own. */
export function requireStream({ user }: Caller, streamId: string = user.id): string {
  if (streamId === user.id) return streamId;
  throw new DeskshopError('forbidden', 'That desktop belongs to another account. Sign in to it first.');
}

export const getStreamTopic = (streamId: string): string => `stream/${streamId}`;

const selectStream = prepareQuery((db, id: string) =>
  db.selectFrom('streams').selectAll().where('id', '=', id),
);
const selectStreamForUpdate = prepareQuery((db, id: string) =>
  forUpdate(db, db.selectFrom('streams').selectAll().where('id', '=', id)),
);
const updateStream = prepareQuery((db, { id, owner_id: _ownerId, ...counters }: Stream) =>
  db.updateTable('streams').set(counters).where('id', '=', id),
);

/** A stream is stored from its first write on. Until then it is empty. */
export async function readStream(db: Database, id: string): Promise<Stream> {
  const [stored] = await selectStream(db, id);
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

/**
 * Runs `work` on a locked stream, and announces what it has changed once that is on disk. It may run more than once,
 * so it must change nothing outside the database.
 */
export async function editStream<T>(
  context: ServerContext,
  caller: Writer,
  id: string,
  work: (transaction: StreamTransaction) => Promise<T>,
): Promise<T> {
  const wantedIds = new Set([id]);
  for (;;) {
    const onCommit: (() => void)[] = [];
    try {
      const result = await writeTransaction(context.db, async (trx) => {
        const locks = createLocks({ context, trx, caller, onCommit }, id, wantedIds);
        const value = await work((await locks.lockStreams([...wantedIds])).get(id) as StreamTransaction);
        await locks.save();
        return value;
      });
      for (const run of onCommit) run();
      return result;
    } catch (error) {
      if (error !== OUT_OF_ORDER) throw error;
    }
  }
}

/** Every transaction locks streams in the order of their ids, so no two can wait for each other. */
function createLocks(
  shared: Pick<StreamTransaction, 'context' | 'trx' | 'caller' | 'onCommit'>,
  ownId: string,
  wantedIds: Set<string>,
): Pick<StreamTransaction, 'lockStreams'> & { save(): Promise<void> } {
  const { context, trx, caller, onCommit } = shared;
  const locked = new Map<string, StreamTransaction>();
  const originals = new Map<string, Stream | undefined>();

  async function lockStreams(ids: string[]): Promise<typeof locked> {
    const newIds = ids.filter((id) => !originals.has(id)).sort();
    for (const id of newIds) wantedIds.add(id);
    for (const id of newIds) {
      if ([...originals.keys()].some((held) => held > id)) throw OUT_OF_ORDER;
      const stream = await lockStream(trx, id, id === ownId);
      originals.set(id, stream);
      if (stream)
        locked.set(id, {
          context,
          trx,
          caller,
          onCommit,
          stream: { ...stream },
          now: context.now(),
          lockStreams,
        });
    }
    return locked;
  }

  return {
    lockStreams,
    async save() {
      for (const [id, transaction] of locked) await saveStream(transaction, originals.get(id) as Stream);
    },
  };
}

async function lockStream(trx: Database, id: string, mayCreate: boolean): Promise<Stream | undefined> {
  const [stored] = await selectStreamForUpdate(trx, id);
  if (stored || !mayCreate) return stored;
  await trx
    .insertInto('streams')
    .values(createEmptyStream(id))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return lockStream(trx, id, false);
}

async function saveStream(transaction: StreamTransaction, before: Stream): Promise<void> {
  const { context, trx, stream, hasConflictChange, delta, onCommit } = transaction;
  if (COUNTERS.some((name) => stream[name] !== before[name])) await updateStream(trx, stream);
  const message: SocketMessage = { revision: stream.revision, hasConflictChange };
  if (delta) deltas.set(message, delta);
  if (stream.revision !== before.revision || hasConflictChange)
    onCommit.push(() => context.broker.publish(getStreamTopic(stream.id), message));
}

export function quotaError({ config }: ServerContext): DeskshopError {
  return new DeskshopError(
    'quota_exceeded',
    `This account's ${Math.round(config.quotaBytes / 2 ** 20)} MiB on the server are full. Delete something, or ask an administrator.`,
  );
}
