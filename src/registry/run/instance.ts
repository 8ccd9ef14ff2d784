import { computed, effect, signal, untracked } from '@preact/signals';
import { getGrantedOrigins, type Permission } from '../../bundle/permissions.ts';
import { asDeskshopError, type ErrorCode } from '../../common/errors.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import { getLogSource } from '../log.ts';
import type { Instance, RunState } from '../types.ts';
import { getCrashKey } from './crash-guard.ts';
import { createNavigation } from './navigation.ts';
import type { MountOptions, Program, RuntimeContext } from './runtime-context.ts';
import type { Session } from './session.ts';
import { waitForTurn } from './start-queue.ts';

const SAFE_MODE_STATE: RunState = {
  status: 'failed',
  code: 'not_available',
  message: 'Not started in safe mode.',
};
const BLOCKED_STATE: RunState = {
  status: 'failed',
  code: 'hung',
  message: 'It stopped responding last time, so it was not started again.',
};
const MAX_DENIED_PERMISSIONS = 20;

/**
 * Keeps a view running. It starts a new session whenever the code or the granted permissions change, and on
 * Retry.
 */
export function createInstance(
  runtime: RuntimeContext,
  findProgram: () => Program | undefined,
  options: MountOptions,
): Instance {
  const { target } = options;
  const { teardowns } = runtime.suspensions;
  const state = signal<RunState>({ status: 'loading' });
  const deniedPermissions = signal<readonly Permission[]>([]);
  const attempt = signal(0);
  const program = computed(() =>
    runtime.suspensions.slugs.value.some((slug) => slug === target.slug || slug === '*')
      ? undefined
      : findProgram(),
  );
  // An installed record changes for many reasons, but only these need a new frame.
  const identity = computed(() => {
    const { record, mount } = program.value ?? {};
    return mount ?? (record && `${record.revision} ${record.grants.toSorted()}`);
  });
  let navigation = createNavigation();
  let navigationRevision: string | undefined;
  let session: Session | undefined;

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

  async function start(current: Program, abortSignal: AbortSignal): Promise<void> {
    // If the turn were requested after the import, it could miss the first paint and wait for a second.
    const turn = waitForTurn(options.container, () => state.value.status === 'loading');
    const [{ startSession }] = await Promise.all([import('./session.ts'), teardowns.get(target.cardId)]);
    if (abortSignal.aborted) return;
    session = startSession(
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

  function startOrSkip(): (() => void) | undefined {
    const current = program.peek();
    state.value = { status: 'loading' };
    if (!current) return undefined;
    if (
      current.record &&
      (runtime.safe || runtime.crashGuard.isBlocked(getCrashKey(target), current.record.revision))
    ) {
      state.value = runtime.safe ? SAFE_MODE_STATE : BLOCKED_STATE;
      return undefined;
    }
    // New code must not get the old code's `sessionStorage`, and may lack its pages.
    if (current.record?.revision !== navigationRevision) navigation = createNavigation();
    navigationRevision = current.record?.revision;
    const controller = new AbortController();
    start(current, controller.signal).catch((error: unknown) => {
      const { code, message } = asDeskshopError(error, 'not_available');
      state.value = { status: 'failed', code, message };
    });
    return () => {
      controller.abort();
      if (!session) return;
      const stopped = Promise.all([teardowns.get(target.cardId), session.stop()]);
      session = undefined;
      teardowns.set(target.cardId, stopped);
      void stopped.then(() => {
        if (teardowns.get(target.cardId) === stopped) teardowns.delete(target.cardId);
      });
    };
  }

  const dispose = effect(() => {
    // Reading these two signals subscribes to them.
    void [identity.value, attempt.value];
    return untracked(startOrSkip);
  });

  return {
    state,
    denied: computed(() =>
      deniedPermissions.value.filter((permission) => !program.value?.record?.grants.includes(permission)),
    ),
    retry() {
      runtime.crashGuard.unblock(getCrashKey(target));
      navigation = createNavigation();
      attempt.value++;
    },
    refresh: () => session?.channel<FrameContract>('frame').send('refresh'),
    channel: (name) => session?.channel(name),
    async stop() {
      dispose();
      await teardowns.get(target.cardId);
    },
  };
}

const inProgress = new Set<string>();

/** Several cards may fail at once, and a second rollback would undo the first. */
async function runExclusively(key: string, work: () => Promise<void>): Promise<void> {
  if (inProgress.has(key)) return;
  inProgress.add(key);
  await work().catch(reportError);
  inProgress.delete(key);
}
