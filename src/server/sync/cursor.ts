// A revision number alone cannot be a cursor, because a database that is restored from a backup gives out the same
// numbers again. So each run of the server is a writer with a random id, and a cursor names its latest writers.
import { sql } from 'kysely';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { ServerContext } from '../context.ts';
import type { Database, Tables } from '../database/database.ts';
import { prepareQuery, prepareUpdate } from '../database/prepared.ts';
import type { StreamTransaction } from './streams.ts';

const WRITERS_PER_CURSOR = 8;
const CURSOR = /^\d{1,15}(\.\d{1,15}){2}(\.[0-9a-f]{12}-[1-9]\d{0,14})*$/;

/** The writers that a stream had at one moment. */
export interface Timeline {
  /** Each writer's last revision, the latest first. */
  writers: [id: string, revision: number][];
  /** When the latest of them wrote. */
  time: number;
}

export interface Cursor extends Timeline {
  /** The device has every change up to this revision. */
  after: number;
  /** The stream's revision when the device began to list all records. It needs no older tombstone. */
  listedAt: number;
}

export function formatCursor({ after, listedAt, time, writers }: Cursor): string {
  return writers.reduce(
    (text, [id, revision]) => `${text}.${id}-${revision}`,
    `${after}.${listedAt}.${time}`,
  );
}

export function parseCursor(text: string): Cursor {
  if (!CURSOR.test(text))
    throw new DeskshopError(
      'invalid_arguments',
      'The cursor is not valid. Send that of the last reply, or null.',
    );
  const [after, listedAt, time, ...writers] = text.split('.');
  return {
    after: Number(after),
    listedAt: Number(listedAt),
    time: Number(time),
    writers: writers.map((writer) => [writer.slice(0, 12), Number(writer.slice(13))]),
  };
}

const selectLatestWriters = prepareQuery((db, streamId: string) =>
  db
    .selectFrom('stream_writers')
    .select(['writer_id', 'revision', 'written_at'])
    .where('stream_id', '=', streamId)
    .orderBy('revision', 'desc')
    // SQLite would compile the statement again each time that its limit is bound.
    .limit(sql.lit(WRITERS_PER_CURSOR)),
);

export async function readTimeline(db: Database, streamId: string): Promise<Timeline> {
  const rows = await selectLatestWriters(db, streamId);
  return {
    writers: rows.map(({ writer_id, revision }) => [writer_id, revision]),
    time: rows[0]?.written_at ?? 0,
  };
}

export const getHead = ({ writers }: Timeline): number => writers[0]?.[1] ?? 0;

/** Returns the last revision that both a cursor and the database know. Unless commits were lost, it is the cursor's head. */
export async function findCommonRevision(
  db: Database,
  streamId: string,
  cursor: Cursor,
  timeline: Timeline,
): Promise<number> {
  if (cursor.writers.length === 0) return 0;
  const head = getHead(cursor);
  if (timeline.writers.some(([id, revision]) => id === cursor.writers[0]?.[0] && revision >= head))
    return head;
  const ofStream = db.selectFrom('stream_writers').where('stream_id', '=', streamId);
  const known = new Map(cursor.writers);
  const rows = await ofStream
    .selectAll()
    .where('writer_id', 'in', [...known.keys()])
    .execute();
  if (rows.length > 0)
    return Math.max(...rows.map(({ writer_id, revision }) => Math.min(revision, known.get(writer_id) ?? 0)));
  // The backup is older than all of the cursor's writers. Whatever was written before the cursor's time is from it.
  const { revision } = await ofStream
    .select(({ fn }) => fn.max<number | null>('revision').as('revision'))
    .where('written_at', '<', cursor.time)
    .executeTakeFirstOrThrow();
  return Math.min(revision ?? 0, head - 1);
}

interface Writer {
  id: string;
  /** The last revision that it has committed, by stream. */
  revisions: Map<string, number>;
}

const writers = new WeakMap<ServerContext, Writer>();

const updateWriter = prepareUpdate(
  (db, { stream_id, writer_id, ...change }: Tables['stream_writers'], minRevision: number) =>
    db
      .updateTable('stream_writers')
      .set(change)
      .where('stream_id', '=', stream_id)
      .where('writer_id', '=', writer_id)
      .where('revision', '>=', minRevision),
);

/** Raises the stream's counter, and returns the new revision. */
export async function nextRevision(transaction: StreamTransaction): Promise<number> {
  const { context, trx, stream, now, onCommit } = transaction;
  const revision = ++stream.revision;
  let writer = writers.get(context);
  const remembered = writer?.revisions.get(stream.id);
  if (writer && remembered) {
    const row = { stream_id: stream.id, writer_id: writer.id, revision, written_at: now };
    const updated = await updateWriter(trx, row, remembered);
    // Otherwise the database was restored while this node ran, and it goes on as a new writer.
    if (updated === 0) writer = undefined;
  }
  const current = writer ?? { id: randomId().slice(0, 12), revisions: new Map() };
  writers.set(context, current);
  if (!writer || !remembered) {
    await trx
      .insertInto('stream_writers')
      .values({ stream_id: stream.id, writer_id: current.id, revision, written_at: now })
      .onConflict((conflict) =>
        conflict.columns(['stream_id', 'writer_id']).doUpdateSet({ revision, written_at: now }),
      )
      .execute();
  }
  transaction.writerId = current.id;
  onCommit.push(() => current.revisions.set(stream.id, revision));
  return revision;
}

/** Returns what a timeline that was read at the start of a transaction has become. */
export function advanceTimeline(timeline: Timeline, { writerId, stream, now }: StreamTransaction): Timeline {
  if (!writerId) return timeline;
  const others = timeline.writers.filter(([id]) => id !== writerId).slice(0, WRITERS_PER_CURSOR - 1);
  return { writers: [[writerId, stream.revision], ...others], time: now };
}
