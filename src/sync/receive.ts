import { tryParseJson } from '../common/json.ts';
import type { SyncReply } from '../protocol/sync.ts';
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
