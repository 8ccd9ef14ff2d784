import type { SyncReply } from '../protocol/sync.ts';
import { applyReply } from './apply.ts';
import { INSTALL_PREFIX, isInstallKey, type SyncContext } from './local-records.ts';
import type { SyncState } from './rows.ts';

/**
 * Applies a reply, and returns false if another tab was first. A bundle whose code is replaced stops meanwhile, so
 * that its old code never sees the data of the new.
 */
export async function receive(context: SyncContext, state: SyncState, reply: SyncReply): Promise<boolean> {
  const apply = (): Promise<boolean> => applyReply(context, state, reply);
  if (state.cursor === null) return (await import('./join.ts')).join(context, reply.changes, apply);
  const replaced = reply.changes.flatMap(({ key, text }) => {
    const record = isInstallKey(key) && context.store.find(key.slice(INSTALL_PREFIX.length));
    return record && !text?.includes(`"${record.hash}"`) ? record.manifest.slug : [];
  });
  if (replaced.length === 0) return apply();
  const { applyInbox } = await import('./bundles.ts');
  async function applyAll(): Promise<boolean> {
    const isApplied = await apply();
    await applyInbox(context);
    return isApplied;
  }
  return replaced.reduce((work, slug) => () => context.whileStopped(slug, work), applyAll)();
}
