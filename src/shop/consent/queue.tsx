import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { ConsentRequest, Installer, Prompts } from '../../installer/types.ts';
import { modals } from '../../ui/modals.ts';

interface Question {
  id: number;
  request: ConsentRequest;
  Sheet: typeof import('./sheet.tsx').ConsentSheet;
  resolve(allowed: boolean): void;
}

/** Asks one question at a time, in the order they came. Those still open when `life` ends are declined. */
export function createConsent(
  installer: Installer,
  life: AbortSignal,
): { ask: Prompts['consent']; View(): JSX.Element | null } {
  const questions = signal<readonly Question[]>([]);
  let lastId = 0;

  function answer(question: Question, allowed: boolean): void {
    questions.value = questions.peek().filter((other) => other !== question);
    question.resolve(allowed);
  }
  life.addEventListener('abort', () => {
    for (const question of questions.peek()) answer(question, false);
  });

  return {
    async ask(request) {
      // Loaded here and not while rendering, so that a failed load fails the install instead of hanging it.
      const { ConsentSheet } = await import('./sheet.tsx');
      if (life.aborted) return false;
      return new Promise((resolve) => {
        questions.value = [...questions.peek(), { id: ++lastId, request, Sheet: ConsentSheet, resolve }];
      });
    },
    View() {
      const [first] = questions.value;
      if (!first) return null;
      const { id, request, Sheet } = first;
      // A dialog that opens later would cover the question, so the question then opens afresh.
      const others = modals.value.filter((modal) => !modal.matches('.ds-consent')).length;
      return (
        <Sheet
          key={`${id} ${others}`}
          request={request}
          installer={installer}
          answer={(allowed) => answer(first, allowed)}
        />
      );
    },
  };
}
