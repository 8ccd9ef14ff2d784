import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { ConsentAnswer, ConsentRequest, Prompts } from '../../installer/types.ts';
import { modals } from '../../ui/modals.ts';
import type { ShopDependencies } from '../shop.ts';

interface PendingRequest {
  id: number;
  request: ConsentRequest;
  Sheet: typeof import('./sheet.tsx').ConsentSheet;
  resolve(allowed: ConsentAnswer): void;
}

/**
 * Shows consent requests one at a time, in order. Those still pending when `abortSignal` aborts are declined.
 */
export function createConsentQueue(
  { installer, server }: ShopDependencies,
  abortSignal: AbortSignal,
): { ask: Prompts['consent']; View(): JSX.Element | null } {
  const queue = signal<readonly PendingRequest[]>([]);
  let lastId = 0;

  function answer(pending: PendingRequest, allowed: ConsentAnswer): void {
    queue.value = queue.peek().filter((other) => other !== pending);
    pending.resolve(allowed);
  }
  abortSignal.addEventListener('abort', () => {
    for (const pending of queue.peek()) answer(pending, false);
  });

  return {
    async ask(request) {
      // Loaded here and not while rendering, so that a failed load fails the install instead of hanging it.
      const { ConsentSheet } = await import('./sheet.tsx');
      if (abortSignal.aborted) return false;
      return new Promise((resolve) => {
        queue.value = [...queue.peek(), { id: ++lastId, request, Sheet: ConsentSheet, resolve }];
      });
    },
    View() {
      const [first] = queue.value;
      if (!first) return null;
      const { id, request, Sheet } = first;
      // A dialog that opens later would cover the request, so the key changes and the request reopens on top.
      const others = modals.value.filter((modal) => !modal.matches('.ds-consent')).length;
      return (
        <Sheet
          key={`${id} ${others}`}
          request={request}
          installer={installer}
          server={server}
          answer={(allowed) => answer(first, allowed)}
        />
      );
    },
  };
}
