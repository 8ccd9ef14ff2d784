import { computed, effect, signal, untracked } from '@preact/signals';
import type { Permission } from '../../bundle/permissions.ts';
import { asDeskshopError, type ErrorCode } from '../../common/errors.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import { logSource } from '../log.ts';
import type { Instance, RunState } from '../types.ts';
import { crashKey } from './crash-guard.ts';
import type { MountOptions, Program, RuntimeContext } from './runtime-context.ts';
import type { Session } from './session.ts';
import { waitForTurn } from './start-queue.ts';

const SAFE: RunState = { status: 'failed', code: 'not_available', message: 'Not started in safe mode.' };
const HELD: RunState = {
  status: 'failed',
  code: 'hung',
  message: 'It stopped responding last time, so it was not started again.',
};
const MOST_DENIED = 20;

/** Keeps a program running in a place: a new session whenever its code or grants change, or on Retry. */
export function createInstance(
  runtime: RuntimeContext,
  find: () => Program | undefined,
  options: MountOptions,
): Instance {
  const { target } = options;
  const state = signal<RunState>({ status: 'loading' });
  const refused = signal<readonly Permission[]>([]);
  const attempt = signal(0);
  const program = computed(() =>
    runtime.suspensions.slugs.value.some((slug) => slug === target.slug || slug === '*') ? undefined : find(),
  );
  // An entry changes for many reasons, and only these need a new frame.
  const identity = computed(() => {
    const { record, mount } = program.value ?? {};
    return mount ?? (record && `${record.revision} ${record.grants}`);
  });
  let session: Session | undefined;

  function fail({ manifest, record }: Program, code: ErrorCode, message: string, stack?: string): void {
    state.value = { status: 'failed', code, message };
    runtime.log.add({ source: logSource(manifest), kind: 'error', code, message, stack });
    if (record && code === 'hung') runtime.crashGuard.hold(crashKey(target), record.revision);
    const blameless = code === 'not_available' || (code === 'timeout' && document.hidden);
    if (onTrial(record?.revision) && !blameless) void rollBack(manifest.name);
  }

  function onTrial(revision?: string): boolean {
    const record = program.peek()?.record;
    return Boolean(record?.onTrial && record.revision === revision);
  }

  const rollBack = (name: string): Promise<void> =>
    once(`${target.slug} ${program.peek()?.record?.revision}`, async () => {
      await runtime.installer.rollBack(target.slug);
      runtime.prompts.toast(`The update to ${name} did not start, so the earlier version is back.`, {
        tone: 'error',
      });
    });

  async function start(chosen: Program, ended: AbortSignal): Promise<void> {
    // Asked for after the import, the turn could miss the first paint and wait for a second.
    const turn = waitForTurn(options.container, () => state.value.status === 'loading');
    const [{ startSession }] = await Promise.all([
      import('./session.ts'),
      runtime.suspensions.teardowns.get(target.cardId),
    ]);
    if (ended.aborted) return;
    session = startSession(runtime, chosen, options, turn, {
      mounted() {
        state.value = { status: 'running' };
        if (onTrial(chosen.record?.revision)) runtime.installer.confirmUpdate(target.slug).catch(reportError);
      },
      failed: (code, message, stack) => fail(chosen, code, message, stack),
      denied(permission) {
        const list = refused.peek();
        if (!list.includes(permission) && list.length < MOST_DENIED) refused.value = [...list, permission];
      },
      restart(delay) {
        state.value = { status: 'loading' };
        setTimeout(() => ended.aborted || attempt.value++, delay);
      },
    });
  }

  function begin(): (() => void) | undefined {
    const chosen = program.peek();
    state.value = { status: 'loading' };
    if (!chosen) return undefined;
    if (chosen.record && (runtime.safe || runtime.crashGuard.has(crashKey(target), chosen.record.revision))) {
      state.value = runtime.safe ? SAFE : HELD;
      return undefined;
    }
    const run = new AbortController();
    start(chosen, run.signal).catch((error: unknown) => {
      const { code, message } = asDeskshopError(error, 'not_available');
      state.value = { status: 'failed', code, message };
    });
    return () => {
      run.abort();
      if (!session) return;
      const stopped = Promise.all([runtime.suspensions.teardowns.get(target.cardId), session.stop()]);
      session = undefined;
      runtime.suspensions.teardowns.set(target.cardId, stopped);
      void stopped.then(
        () =>
          runtime.suspensions.teardowns.get(target.cardId) === stopped &&
          runtime.suspensions.teardowns.delete(target.cardId),
      );
    };
  }

  const dispose = effect(() => {
    void [identity.value, attempt.value];
    return untracked(begin);
  });

  return {
    state,
    denied: computed(() =>
      refused.value.filter((permission) => !program.value?.record?.grants.includes(permission)),
    ),
    retry() {
      runtime.crashGuard.release(crashKey(target));
      attempt.value++;
    },
    refresh: () => session?.channel<FrameContract>('frame').send('refresh'),
    channel: (name) => session?.channel(name),
    async stop() {
      dispose();
      await runtime.suspensions.teardowns.get(target.cardId);
    },
  };
}

const underWay = new Set<string>();

/** Several copies may fail at once, and a second roll-back would undo the first. */
async function once(key: string, work: () => Promise<void>): Promise<void> {
  if (underWay.has(key)) return;
  underWay.add(key);
  await work().catch(reportError);
  underWay.delete(key);
}
