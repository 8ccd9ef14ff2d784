import { DeskshopError } from '../common/errors.ts';
import { describeProviderRole } from '../services/helpers/providers.ts';
import type { InstalledRecord } from '../store/types.ts';
import { assertConsentIsCurrent, type ConsentSummary } from './consent.ts';
import { findDataOwner, findHandover, prepareOwnerChange } from './handover.ts';
import type { InstallerContext } from './types.ts';

/** Asks whether a bundle that someone else installed may have this user's data, and then lets it run. */
export async function review({ store, prompts }: InstallerContext, slug: string): Promise<void> {
  const record = store.find(slug);
  if (!record?.needsReview) return;
  const { manifest, catalog, grants } = record;
  const summary: ConsentSummary = {
    manifest,
    catalog,
    asks: grants,
    warnings: [],
    isSuccessor: false,
    handover: await findHandover(store, record, await findDataOwner(store, slug)),
    role: describeProviderRole(manifest),
  };
  const answer = await prompts.consent({ kind: 'review', bundles: [summary], firstCode: false });
  if (!answer) return;

  function update([stored]: (InstalledRecord | undefined)[]): InstalledRecord[] {
    if (!stored) throw new DeskshopError('not_installed', `${manifest.name} is no longer installed.`);
    assertConsentIsCurrent([{ ...summary, replaces: record }], [stored]);
    const { needsReview: _needsReview, ...reviewed } = stored;
    return [reviewed];
  }
  const { writes, afterStored } = await prepareOwnerChange(
    store,
    [manifest],
    answer === true ? [] : answer.startEmpty,
  );
  await store.commit({ slugs: [slug], update, extraWrites: writes }, afterStored);
}
