import { DeskshopError } from '../common/errors.ts';
import { tryParseJson } from '../common/json.ts';
import type { Change, SyncReply, SyncRequest } from '../protocol/sync.ts';
import { applyReply } from './apply.ts';
import type { SyncContext } from './context.ts';
import { INSTALL_PREFIX, isInstallKey } from './local-records.ts';
import type { SyncState } from './rows.ts';

/**
 * Applies a reply, and returns false if another tab was first. A bundle whose code is replaced stops meanwhile, so
 * that its old code never sees the data of the new.
 */
export async function receive(context: SyncContext, state: SyncState, reply: SyncReply): Promise<boolean> {
  if (state.cursor === null)
    return (await import('./join.ts')).join(context, reply.changes, () => applyReply(context, state, reply));
  const replacedSlugs = reply.changes.flatMap(({ key, text }) => {
    const record = isInstallKey(key) && context.store.find(key.slice(INSTALL_PREFIX.length));
    return record && Object(tryParseJson(text ?? undefined)).hash !== record.hash ? record.manifest.slug : [];
  });
  const deletedCardIds = [...reply.changes, ...(state.push?.changes ?? [])].flatMap(({ key, text }) =>
    key.startsWith('card/') && text === null ? key.slice('card/'.length) : [],
  );
  const orphans = deletedCardIds.length > 0 && (await import('./orphans.ts'));

  async function apply(): Promise<boolean> {
    if (!(await applyReply(context, state, reply))) return false;
    if (orphans) await orphans.moveOrphansToHistory(context, deletedCardIds);
    if (replacedSlugs.length > 0) await (await import('./inbox.ts')).applyInbox(context);
    return true;
  }
  return replacedSlugs.reduce((work, slug) => () => context.whileStopped(slug, work), apply)();
}

/** Adds the later pages to a reply. They are applied together, so no widget sees half of them. */
export async function collectPages(
  first: SyncReply,
  send: (request: SyncRequest) => Promise<SyncReply>,
): Promise<SyncReply> {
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
