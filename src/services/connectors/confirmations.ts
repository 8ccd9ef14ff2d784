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

export function createConfirmations(): Confirmations {
  const waiting = signal<readonly Confirmation[]>([]);
  /** When each frame's last question was declined. It is infinite while one is waiting. */
  const blockedAt = new WeakMap<Caller, number>();

  return {
    waiting,
    async ask(question, caller) {
      // Otherwise a bundle could keep the dialog in front of the desktop.
      if (caller && caller.activity.inputAt < (blockedAt.get(caller) ?? 0)) {
        const message = `"${question.title}" was not run. A widget may ask one question at a time, and after a refusal only once the user has used it.`;
        throw new DeskshopError('consent_declined', message);
      }
      if (caller) blockedAt.set(caller, Number.POSITIVE_INFINITY);
      const isConfirmed = await new Promise<boolean>((resolve) => {
        const confirmation: Confirmation = {
          ...question,
          answer(value) {
            waiting.value = waiting.peek().filter((other) => other !== confirmation);
            resolve(value);
          },
        };
        waiting.value = [...waiting.peek(), confirmation];
        if (caller) onAbort(caller.signal, () => confirmation.answer(false));
      });
      if (caller) blockedAt.set(caller, isConfirmed ? 0 : performance.now());
      if (!isConfirmed) throw new DeskshopError('consent_declined', `"${question.title}" was cancelled.`);
    },
  };
}
