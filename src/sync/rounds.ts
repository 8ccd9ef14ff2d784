import { DeskshopError } from '../common/errors.ts';
import { SERVER_LIMITS } from '../protocol/limits.ts';
import type { Delta, SyncReply, SyncRequest } from '../protocol/sync.ts';
import type { SyncContext } from './context.ts';
import type { Http } from './http.ts';
import { fillOutbox, preparePush } from './push.ts';
import { INBOX_PREFIX, type SyncState } from './rows.ts';

/** A key that other devices keep writing may lose many races in a row. It then waits for the next sync. */
const MAX_STALE_ROUNDS = 20;

/** Repeating a push that got one of these would never succeed. */
const REFUSAL_CODES = ['too_large', 'invalid_arguments'];

const loadReceive = (): Promise<typeof import('./receive.ts')> => import('./receive.ts');
const loadRejections = (): Promise<typeof import('./rejections.ts')> => import('./rejections.ts');

/**
 * Pushes and pulls until nothing is left. It pulls only if there is a push, or if the server may be past
 * this browser: `serverRevision` is its last announcement, or `undefined` if that is unknown. A `delta`
 * that leads there from this browser's cursor takes the place of the pull. If something could not be sent or
 * applied, it throws once all the rest is done.
 */
export async function syncAll(context: SyncContext, serverRevision?: number, delta?: Delta): Promise<void> {
  const { store, failures } = context;
  let maxChanges: number = SERVER_LIMITS.changesPerPush;
  let hasPulled = false;
  let hasTriedInbox = false;
  for (let staleRounds = 0; staleRounds <= MAX_STALE_ROUNDS; ) {
    const state = await preparePush(context, maxChanges);
    if (!state) throw new DeskshopError('unauthorized', 'This browser is not signed in.');
    if (!state.push && state.cursor && (hasPulled || state.revision >= (serverRevision ?? Infinity))) {
      if (!hasTriedInbox && (await store.database.list(INBOX_PREFIX)).length > 0) {
        hasTriedInbox = true;
        await (await import('./inbox.ts')).applyInbox(context);
        continue;
      }
      for (const failure of failures.values()) throw failure;
      return;
    }

    const sent = state.push?.changes ?? [];
    const hasDelta = !state.push && delta?.baseCursor === state.cursor && delta.revision === serverRevision;
    const replying: Promise<SyncReply> = hasDelta ? Promise.resolve(delta) : exchange(context.http, state);
    const reply = await replying.catch(async (error: unknown) => {
      if (!state.push || !REFUSAL_CODES.includes(Object(error).code)) throw error;
      maxChanges = (await (await loadRejections()).dropPush(context, state, error)) ?? maxChanges;
    });
    if (!reply) continue;
    const hasNews = !!state.push || reply.cursor !== state.cursor || reply.changes.length > 0;
    if (hasNews && !(await (await loadReceive()).receive(context, state, reply))) continue;
    hasPulled = true;
    if (reply.changes.length > 0) hasTriedInbox = false;
    if (state.cursor === null || reply.commonRevision !== undefined) await fillOutbox(context);

    const rejected = reply.pushed?.rejected ?? [];
    for (const { index, reason } of rejected)
      if (reason !== 'stale')
        await (await loadRejections()).handleRejection(context, state, sent[index]?.key ?? '', reason);
    const isStuck = rejected.length === sent.length && !rejected.some(({ reason }) => reason === 'quota');
    staleRounds = isStuck ? staleRounds + 1 : 0;
  }
  throw new DeskshopError('rate_limited', 'Other devices keep changing the same value. Try again.');
}

/** Sends the push, and returns a reply that has every page of changes. */
async function exchange(http: Http, { user, cursor, push }: SyncState): Promise<SyncReply> {
  async function send(request: SyncRequest): Promise<SyncReply> {
    const reply = await http.request<SyncReply | null>('POST', `/streams/${user.id}/sync`, request);
    // A proxy may answer with its own sign-in page.
    if (reply?.cursor && reply.changes) return reply;
    throw new DeskshopError('server_unreachable', 'The server cannot be reached: something else answered.');
  }
  const first = await send({ cursor, push });
  return first.hasMore ? (await loadReceive()).collectPages(first, send) : first;
}
