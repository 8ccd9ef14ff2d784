import { type ReadonlySignal, signal } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { CallParams } from '../../protocol/connectors.ts';
import type { Caller } from '../types.ts';

/** A destructive call that waits for the user. */
export interface Confirmation {
  /** The function's title. */
  title: string;
  connectorLabel: string;
  /** The bundle that asks, unless it is the connector's own or the user. */
  callerLabel?: string;
  params: CallParams;
  answer(isConfirmed: boolean): void;
}

export interface Confirmations {
  /** The oldest is the one to show. */
  waiting: ReadonlySignal<readonly Confirmation[]>;
  /** Rejects with `consent_declined` unless the user confirms. */
  ask(question: Omit<Confirmation, 'answer'>, caller?: Caller): Promise<void>;
}

/** A frame can fake input, so after this many refusals in a row it has to wait. */
const MAX_REFUSALS = 3;
const BLOCK_DURATION_MS = 15_000;

export function createConfirmations(): Confirmations {
  const waiting = signal<readonly Confirmation[]>([]);
  /** A frame may ask again once the user has used it after `time`, which is infinite while a question is waiting. */
  const blocks = new WeakMap<Caller, { time: number; refusals: number }>();

  function waitForAnswer(question: Omit<Confirmation, 'answer'>, caller?: Caller): Promise<boolean> {
    return new Promise((resolve) => {
      const confirmation: Confirmation = {
        ...question,
        answer(isConfirmed) {
          waiting.value = waiting.peek().filter((other) => other !== confirmation);
          resolve(isConfirmed);
        },
      };
      waiting.value = [...waiting.peek(), confirmation];
      if (caller) onAbort(caller.signal, () => confirmation.answer(false));
    });
  }

  /** The limits keep a bundle from holding the dialog in front of the desktop. */
  async function askForFrame(question: Omit<Confirmation, 'answer'>, caller: Caller): Promise<boolean> {
    const { time = 0, refusals = 0 } = blocks.get(caller) ?? {};
    const hasToWait = refusals >= MAX_REFUSALS && performance.now() < time + BLOCK_DURATION_MS;
    if (caller.activity.inputAt < time || hasToWait) {
      const message = `"${question.title}" was not run, because this widget is asking already or has just been refused. Try again in a moment.`;
      throw new DeskshopError('rate_limited', message);
    }
    blocks.set(caller, { time: Number.POSITIVE_INFINITY, refusals });
    const isConfirmed = await waitForAnswer(question, caller);
    if (isConfirmed) blocks.delete(caller);
    else blocks.set(caller, { time: performance.now(), refusals: refusals + 1 });
    return isConfirmed;
  }

  return {
    waiting,
    async ask(question, caller) {
      if (await (caller ? askForFrame(question, caller) : waitForAnswer(question))) return;
      throw new DeskshopError('consent_declined', `"${question.title}" was cancelled.`);
    },
  };
}
