import { DeskshopError } from '../common/errors.ts';
import type { Change, SyncReply, SyncRequest } from '../protocol/sync.ts';
import type { Http } from './http.ts';
import { isInstallKey, type SyncContext } from './local-records.ts';
import { fillOutbox, listOutbox, preparePush } from './push.ts';
import { INBOX_PREFIX, type SyncState } from './rows.ts';

/** A key that other devices keep writing may lose many races in a row. It then waits for the next sync. */
const MAX_ROUNDS_WITHOUT_PROGRESS = 20;

const QUOTA_MESSAGE =
  'Your storage on the server is full, so some changes stay on this device. Delete something, or ask an administrator.';

/**
 * Pushes and pulls until nothing is left. It pulls only if there is a push, or if the server may be past
 * this browser: `serverRevision` is its last announcement, or `undefined` if that is unknown. If something
 * could not be sent or applied, it throws once all the rest is done.
 */
export async function syncAll(context: SyncContext, serverRevision?: number): Promise<void> {
  const blocked = new Set<string>();
  let problem: unknown;
  let hasPulled = false;
  let hasTriedInbox = false;
  for (let idleRounds = 0; ; idleRounds++) {
    if (idleRounds > MAX_ROUNDS_WITHOUT_PROGRESS)
      throw new DeskshopError('rate_limited', 'Other devices keep changing the same value. Try again.');
    const waiting = (await listOutbox(context)).length;
    const state = await preparePush(context, blocked);
    if (!state) throw new DeskshopError('unauthorized', 'This browser is not signed in.');
    if (!state.push && state.cursor && (hasPulled || state.revision >= (serverRevision ?? Infinity))) {
      // Records that turned out to be unchanged have left the outbox, and others may be behind them.
      idleRounds = 0;
      if ((await listOutbox(context)).length < waiting) continue;
      if (hasTriedInbox || (await context.store.database.list(INBOX_PREFIX)).length === 0) break;
      hasTriedInbox = true;
      const [error] = await (await import('./bundles.ts')).applyInbox(context);
      problem ??= error;
      continue;
    }
    const reply = await exchange(context.http, state);
    const hasNews = !!state.push || reply.cursor !== state.cursor || reply.changes.length > 0;
    if (hasNews && !(await (await import('./receive.ts')).receive(context, state, reply))) continue;
    hasPulled = true;
    if (reply.changes.some(({ key }) => isInstallKey(key))) hasTriedInbox = false;
    if (state.cursor === null || reply.commonRevision !== undefined) await fillOutbox(context);

    const sent = state.push?.changes ?? [];
    const rejected = reply.pushed?.rejected ?? [];
    if (rejected.length < sent.length) idleRounds = 0;
    for (const { index, reason } of rejected) {
      const key = sent[index]?.key ?? '';
      try {
        if (reason === 'quota') throw new DeskshopError('quota_exceeded', QUOTA_MESSAGE);
        if (reason === 'missing_file')
          await (await import('./bundles.ts')).uploadBundle(context, state.user, key);
      } catch (error) {
        problem ??= error;
        blocked.add(key);
        idleRounds = 0;
      }
    }
  }
  if (problem) throw problem;
}

/** Sends the push, and collects every page of changes. They are applied together, so no widget sees half of them. */
async function exchange(http: Http, { user, cursor, push }: SyncState): Promise<SyncReply> {
  const send = (request: SyncRequest): Promise<SyncReply> =>
    http.request('POST', `/streams/${user.id}/sync`, request);
  const first = await send({ cursor, push });
  const pages = [first];
  for (let page = first; page.hasMore; pages.push(page)) {
    page = await send({ cursor: page.cursor });
    if (page.commonRevision !== undefined)
      throw new DeskshopError('server_unreachable', 'The server was restored during the sync.');
  }
  // Later pages cannot know of the push, so they may hold its changes.
  const isOwn = ({ revision }: Change): boolean => revision === first.pushed?.revision;
  const { cursor: lastCursor, revision } = pages.at(-1) ?? first;
  const changes = pages.flatMap((page) => page.changes).filter((change) => !isOwn(change));
  return { ...first, cursor: lastCursor, revision, changes };
}
