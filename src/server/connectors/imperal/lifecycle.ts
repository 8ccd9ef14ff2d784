// Runs an extension's lifecycle hooks for one user, and remembers which version they last ran for.

import { compareVersions } from '../../../catalog/versions.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import { failure } from '../results.ts';
import { readRecordValue, type Session, toRecordValue } from './scope.ts';

const COLLECTION = 'lifecycle';
const ID = 'installed';
const UPGRADE_PREFIX = 'on_upgrade:';
const SETUP_FAILED =
  'Its setup did not finish, so parts of it may not work. An administrator can see why in Diagnostics.';
const DONE: CallResult = { ok: true, data: null };

/** Returns what went wrong, if the hook raised. One that only returns an error has run. */
async function runHook(session: Session, name: string, params = {}): Promise<string | undefined> {
  if (!session.extension.hooks.includes(name)) return undefined;
  const outcome = await session.run({ kind: 'hook', name, params });
  return 'error' in outcome ? `The extension's ${name} hook failed. ${outcome.error.message}` : undefined;
}

async function saveVersion({ records }: Session, version: string): Promise<void> {
  await records.update(COLLECTION, ID, () => toRecordValue({ version }));
}

/** Published extensions have install hooks that always raise, and still work. So the user is only told. */
export async function install(session: Session): Promise<CallResult> {
  for (const hook of ['on_install', 'on_enable']) {
    if (await runHook(session, hook)) await session.notify(SETUP_FAILED);
  }
  // Records outlive an uninstall, so those from an earlier version still need their upgrades.
  if (!(await session.records.get(COLLECTION, ID))) await saveVersion(session, session.extension.version);
  return DONE;
}

export async function uninstall(session: Session): Promise<CallResult> {
  const problems = [await runHook(session, 'on_disable'), await runHook(session, 'on_uninstall')];
  return problems.some(Boolean) ? failure('script_error', problems.join(' ').trim()) : DONE;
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
    const problem = await runHook(session, UPGRADE_PREFIX + step, { from_version: from });
    // New code must not run on records that are only partly upgraded.
    if (problem) return failure('script_error', problem);
    await saveVersion(session, step);
  }
  await saveVersion(session, version);
  return DONE;
}
