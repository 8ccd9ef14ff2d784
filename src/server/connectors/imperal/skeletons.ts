// A skeleton section is a summary of one user's data, which is computed again once its `ttl` has passed.
import { isDeepStrictEqual } from 'node:util';
import { isRecord, type Json } from '../../../common/json.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import type { Extension } from './protocol.ts';
import { readActionResult } from './results.ts';
import { readRecordValue, type Scope, type Session, toRecordValue } from './scope.ts';

export const SKELETON_PREFIX = 'skeleton_refresh_';
const COLLECTION = 'skeletons';

interface Saved {
  data: Json;
  expiresAt: number;
}

export async function readSkeleton({ records }: Scope, section: string): Promise<Saved | undefined> {
  const record = await records.get(COLLECTION, section);
  return record && readRecordValue<Saved>(record);
}

/** The values stay, because `skeleton.get` and alerts compare with them. */
export async function expireSkeletons(scope: Scope): Promise<void> {
  for (const { section } of scope.extension.skeletons) {
    const saved = await readSkeleton(scope, section);
    if (saved?.expiresAt)
      await scope.records.update(COLLECTION, section, () =>
        toRecordValue({ data: saved.data, expiresAt: 0 }),
      );
  }
}

const unwrap = (data: Json): Json => (isRecord(data) && 'response' in data ? (data.response ?? null) : data);

/** Computes a section and saves it. If it has changed, its alert handler may have something to tell the user. */
export async function refreshSkeleton(
  session: Session,
  { section, ttl, alerts }: Extension['skeletons'][number],
  now: number,
): Promise<CallResult> {
  const previous = await readSkeleton(session, section);
  const { result } = readActionResult(await session.run({ kind: 'skeleton', name: section, params: {} }));
  if (!result.ok) return result;
  const data = unwrap(result.data);
  await session.records.update(COLLECTION, section, () =>
    toRecordValue({ data, expiresAt: now + ttl * 1000 }),
  );
  if (alerts && previous && !isDeepStrictEqual(previous.data, data)) {
    const params = { old: previous.data, new: data };
    const alert = readActionResult(await session.run({ kind: 'alert', name: section, params })).result;
    const message = alert.ok && unwrap(alert.data);
    if (message && typeof message === 'string') await session.notify(message);
  }
  return { ok: true, data };
}
