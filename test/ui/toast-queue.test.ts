import { expect, test } from 'vitest';
import { createToastQueue, getToastDuration } from '../../src/ui/toast-queue.ts';

const texts = (toasts) => toasts.list.value.map(({ text }) => text);

test('no widget can push an Undo off the screen', () => {
  const toasts = createToastQueue();
  toasts.show('Removed', { action: { label: 'Undo', run() {} } });
  for (let count = 1; count <= 9; count++) toasts.show(`${count}`, { from: 'Noisy' });
  expect(texts(toasts)).toEqual(['Removed', '8', '9']);
});

test('a repeated toast replaces the earlier one, unless that has an action', () => {
  const toasts = createToastQueue();
  const action = { label: 'Undo', run() {} };
  for (const _ of [1, 2]) toasts.show('Saved');
  for (const _ of [1, 2]) toasts.show('Removed', { action });
  expect(texts(toasts)).toEqual(['Saved', 'Removed', 'Removed']);
});

test('a toast stays long enough to read, and never indefinitely', () => {
  const durations = [1, Number.NaN, Number.POSITIVE_INFINITY].map((duration) =>
    getToastDuration({ duration }),
  );
  expect(durations).toEqual([1000, 4000, 30_000]);
});
