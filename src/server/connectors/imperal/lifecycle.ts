// Runs an extension's lifecycle hooks for one user, and remembers which version they last ran for.

import { compareVersions } from '../../../catalog/versions.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import { readActionResult } from './results.ts';
import { readRecordValue, type Session, toRecordValue } from './scope.ts';

const COLLECTION = 'lifecycle';
const ID = 'installed';
const UPGRADE_PREFIX = 'on_upgrade:';
const DONE: CallResult = { ok: true, data: null };

/** Stops at the first hook that raises. One that only returns an error has run. */
async function runHooks(session: Session, names: string[], params = {}): Promise<CallResult> {
  for (const name of names.filter((hook) => session.extension.hooks.includes(hook))) {
    const outcome = await session.run({ kind: 'hook', name, params });
    if ('error' in outcome) return readActionResult(outcome).result;
  }
  return DONE;
}

async function saveVersion({ records }: Session, version: string): Promise<void> {
  await records.update(COLLECTION, ID, () => toRecordValue({ version }));
}

export async function install(session: Session): Promise<CallResult> {
  const result = await runHooks(session, ['on_install', 'on_enable']);
  // Records outlive an uninstall, so those from an earlier version still need their upgrades.
  if (result.ok && !(await session.records.get(COLLECTION, ID)))
    await saveVersion(session, session.extension.version);
  return result;
}

export function uninstall(session: Session): Promise<CallResult> {
  return runHooks(session, ['on_disable', 'on_uninstall']);
}

/** Runs the `on_upgrade` hooks of the versions that this user's records have not been through, oldest first. */
export async function upgrade(session: Session): Promise<CallResult> {
  const { version, hooks } = session.extension;
  const record = await session.records.get(COLLECTION, ID);
  const from = record ? readRecordValue<{ version: string }>(record).version : version;
  if (compareVersions(from, version) >= 0) return DONE;
  const steps = hooks
    .filter((hook) => hook.startsWith(UPGRADE_PREFIX))
    .map((hook) => hook.slice(UPGRADE_PREFIX.length))
    .filter((step) => compareVersions(step, from) > 0 && compareVersions(step, version) <= 0)
    .sort(compareVersions);
  for (const step of steps) {
    const result = await runHooks(session, [UPGRADE_PREFIX + step], { from_version: from });
    if (!result.ok) return result;
    await saveVersion(session, step);
  }
  await saveVersion(session, version);
  return DONE;
}
