import { type ReadonlySignal, signal } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Caller } from '../types.ts';

/** A question that waits for the user. */
export type Confirmation<Question> = Question & { answer(isConfirmed: boolean): void };

export interface Confirmations<Question> {
  /** The oldest is the one to show. */
  waiting: ReadonlySignal<readonly Confirmation<Question>[]>;
  /** Rejects with `consent_declined` unless the user confirms. */
  ask(question: Question, caller?: Caller): Promise<void>;
}

/** A frame can fake input, so after this many refusals in a row it has to wait. */
const MAX_REFUSALS = 3;
const BLOCK_DURATION_MS = 15_000;

/** Holds the questions that the desktop asks in a dialog. `title` names what is to be done. */
export function createConfirmations<Question extends { title: string }>(): Confirmations<Question> {
  const waiting = signal<readonly Confirmation<Question>[]>([]);
  /** A frame may ask again once the user has used it after `time`, which is infinite while a question is waiting. */
  const blocks = new WeakMap<Caller, { time: number; refusals: number }>();

  function waitForAnswer(question: Question, caller?: Caller): Promise<boolean> {
    return new Promise((resolve) => {
      const confirmation: Confirmation<Question> = {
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
  async function askForFrame(question: Question, caller: Caller): Promise<boolean> {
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
