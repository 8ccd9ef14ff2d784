import { computed, effect, signal, untracked } from '@preact/signals';
import type { Need, Permission } from '../../bundle/permissions.ts';
import { asDeskshopError } from '../../common/errors.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import type { Instance, RunState } from '../types.ts';
import { getCrashKey } from './crash-guard.ts';
import type { MountOptions, Program, RuntimeContext } from './runtime-context.ts';
import type { Session } from './session.ts';
import { waitForTurn } from './start-queue.ts';
import type { Supervisor } from './supervisor.ts';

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
  const deniedPermissions = signal<readonly Need[]>([]);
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
  let supervisor: Supervisor | undefined;
  let session: Session | undefined;

  async function start(current: Program, abortSignal: AbortSignal): Promise<void> {
    // If the turn were requested after the import, it could miss the first paint and wait for a second.
    const turn = waitForTurn(options.container, () => state.value.status === 'loading');
    const previousTeardown = teardowns.get(target.cardId);
    const { createSupervisor } = await import('./supervisor.ts');
    await previousTeardown;
    if (abortSignal.aborted) return;
    supervisor ??= createSupervisor(runtime, options, { program, state, deniedPermissions, attempt });
    session = supervisor.start(current, turn, abortSignal);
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
      deniedPermissions.value.filter(
        (permission) => !program.value?.record?.grants.includes(permission as Permission),
      ),
    ),
    retry() {
      runtime.crashGuard.unblock(getCrashKey(target));
      // A new supervisor starts from the bundle's first page.
      supervisor = undefined;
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
