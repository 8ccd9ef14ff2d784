import type { ReadonlySignal, Signal } from '@preact/signals';
import { getGrantedOrigins, type Need } from '../../bundle/permissions.ts';
import type { ErrorCode } from '../../common/errors.ts';
import { getLogSource } from '../log.ts';
import type { RunState } from '../types.ts';
import { getCrashKey } from './crash-guard.ts';
import { createNavigation } from './navigation.ts';
import { offerReloadAfterPageAccess } from './page-access.ts';
import type { MountOptions, Program, RuntimeContext } from './runtime-context.ts';
import { type Session, startSession } from './session.ts';
import type { Measurements } from './start-queue.ts';

/**
 * Starts one instance's sessions, and acts on what they report. This is the part of an instance that loads only
 * once something runs.
 */
export interface Supervisor {
  /** `signal` aborts when the instance no longer wants this session. */
  start(program: Program, turn: Promise<Measurements>, signal: AbortSignal): Session;
}

interface InstanceState {
  /** What should be running now. It can be newer than a session's program. */
  program: ReadonlySignal<Program | undefined>;
  state: Signal<RunState>;
  deniedPermissions: Signal<readonly Need[]>;
  /** Increasing this starts a new session. */
  attempt: Signal<number>;
}

/** A list of feeds or bookmarks can need hundreds of origins. */
const MAX_DENIED_PERMISSIONS = 500;

export function createSupervisor(
  runtime: RuntimeContext,
  options: MountOptions,
  { program, state, deniedPermissions, attempt }: InstanceState,
): Supervisor {
  const { target } = options;
  let navigation = createNavigation();
  let navigationRevision: string | undefined;
  // As a service, it is started once for the whole desktop.
  runtime.host.getService(offerReloadAfterPageAccess);

  function fail({ manifest, record }: Program, code: ErrorCode, message: string, stack?: string): void {
    state.value = { status: 'failed', code, message };
    runtime.log.add({ source: getLogSource(manifest), kind: 'error', code, message, stack });
    if (record && code === 'hung') runtime.crashGuard.block(getCrashKey(target), record.revision);
    const isEnvironmentFailure = code === 'not_available' || (code === 'timeout' && document.hidden);
    if (isOnTrial(record?.revision) && !isEnvironmentFailure) void rollBack(manifest.name);
  }

  function isOnTrial(revision?: string): boolean {
    const record = program.peek()?.record;
    return Boolean(record?.onTrial && record.revision === revision);
  }

  const rollBack = (name: string): Promise<void> =>
    runExclusively(`${target.slug} ${program.peek()?.record?.revision}`, async () => {
      await runtime.installer.rollBack(target.slug);
      runtime.prompts.toast(`The update to ${name} did not start, so the earlier version is back.`, {
        tone: 'error',
      });
    });

  function start(current: Program, turn: Promise<Measurements>, abortSignal: AbortSignal): Session {
    // New code must not get the old code's `sessionStorage`, and may lack its pages.
    if (current.record?.revision !== navigationRevision) navigation = createNavigation();
    navigationRevision = current.record?.revision;
    // An approval is not among the grants, so only a new attempt shows whether it is still needed.
    deniedPermissions.value = deniedPermissions.peek().filter((need) => !need.startsWith('private:'));
    return startSession(
      runtime,
      current,
      { ...options, turn, navigation, origins: getGrantedOrigins(current.record?.grants ?? []) },
      {
        mounted() {
          state.value = { status: 'running' };
          if (isOnTrial(current.record?.revision))
            runtime.installer.confirmUpdate(target.slug).catch(reportError);
        },
        failed: (code, message, stack) => fail(current, code, message, stack),
        denied(permission) {
          const list = deniedPermissions.peek();
          if (!list.includes(permission) && list.length < MAX_DENIED_PERMISSIONS)
            deniedPermissions.value = [...list, permission];
        },
        restart(delayMs) {
          state.value = { status: 'loading' };
          setTimeout(() => {
            if (!abortSignal.aborted) attempt.value++;
          }, delayMs);
        },
      },
    );
  }

  return { start };
}

const inProgress = new Set<string>();

/** Several cards may fail at once, and a second rollback would undo the first. */
async function runExclusively(key: string, work: () => Promise<void>): Promise<void> {
  if (inProgress.has(key)) return;
  inProgress.add(key);
  await work().catch(reportError);
  inProgress.delete(key);
}
