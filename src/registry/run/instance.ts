import { computed, effect, signal, untracked } from '@preact/signals';
import { asDeskshopError, type ErrorCode } from '../../bundle/errors.ts';
import type { Grant } from '../../bundle/permissions.ts';
import { sourceOf } from '../log.ts';
import type { Instance, RunState } from '../types.ts';
import { heldName } from './held-back.ts';
import type { Session } from './session.ts';
import type { Place, Program, Stage } from './stage.ts';
import { turnOf } from './turns.ts';

const SAFE: RunState = { status: 'failed', code: 'not_available', message: 'Not started in safe mode.' };
const HELD: RunState = {
  status: 'failed',
  code: 'hung',
  message: 'It stopped responding last time, so it was not started again.',
};
const MOST_DENIED = 20;

/** Keeps a program running in a place: a new session whenever its code or grants change, or on Retry. */
export function createInstance(stage: Stage, find: () => Program | undefined, place: Place): Instance {
  const { target } = place;
  const state = signal<RunState>({ status: 'loading' });
  const refused = signal<readonly Grant[]>([]);
  const attempt = signal(0);
  const program = computed(() =>
    stage.suspended.value.some((slug) => slug === target.slug || slug === '*') ? undefined : find(),
  );
  // An entry changes for many reasons, and only these need a new frame.
  const identity = computed(() => {
    const { entry, mount } = program.value ?? {};
    return mount ?? (entry && `${entry.revision} ${entry.grants}`);
  });
  let session: Session | undefined;

  function fail({ manifest, entry }: Program, code: ErrorCode, message: string, stack?: string): void {
    state.value = { status: 'failed', code, message };
    stage.log.add({ source: sourceOf(manifest), kind: 'error', code, message, stack });
    if (entry && code === 'hung') stage.heldBack.hold(heldName(target), entry.revision);
    const blameless = code === 'not_available' || (code === 'timeout' && document.hidden);
    if (onTrial(entry?.revision) && !blameless) void rollBack(manifest.name);
  }

  function onTrial(revision?: string): boolean {
    const entry = program.peek()?.entry;
    return Boolean(entry?.onTrial && entry.revision === revision);
  }

  const rollBack = (name: string): Promise<void> =>
    once(`${target.slug} ${program.peek()?.entry?.revision}`, async () => {
      await stage.library.rollBack(target.slug);
      stage.prompts.toast(`The update to ${name} did not start, so the earlier version is back.`, {
        tone: 'error',
      });
    });

  async function start(chosen: Program, ended: AbortSignal): Promise<void> {
    // Asked for after the import, the turn could miss the first paint and wait for a second.
    const turn = turnOf(place.container, () => state.value.status === 'loading');
    const [{ startSession }] = await Promise.all([import('./session.ts'), stage.stopping.get(target.copy)]);
    if (ended.aborted) return;
    session = startSession(stage, chosen, place, turn, {
      mounted() {
        state.value = { status: 'running' };
        if (onTrial(chosen.entry?.revision)) stage.library.passTrial(target.slug).catch(reportError);
      },
      failed: (code, message, stack) => fail(chosen, code, message, stack),
      denied(grant) {
        const list = refused.peek();
        if (!list.includes(grant) && list.length < MOST_DENIED) refused.value = [...list, grant];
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
    if (chosen.entry && (stage.safe || stage.heldBack.has(heldName(target), chosen.entry.revision))) {
      state.value = stage.safe ? SAFE : HELD;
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
      const stopped = Promise.all([stage.stopping.get(target.copy), session.stop()]);
      session = undefined;
      stage.stopping.set(target.copy, stopped);
      void stopped.then(
        () => stage.stopping.get(target.copy) === stopped && stage.stopping.delete(target.copy),
      );
    };
  }

  const dispose = effect(() => {
    void [identity.value, attempt.value];
    return untracked(begin);
  });

  return {
    state,
    denied: computed(() => refused.value.filter((grant) => !program.value?.entry?.grants.includes(grant))),
    retry() {
      stage.heldBack.release(heldName(target));
      attempt.value++;
    },
    refresh: () => session?.send('refresh'),
    send: (event, data) => session?.send(event, data),
    async stop() {
      dispose();
      await stage.stopping.get(target.copy);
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
