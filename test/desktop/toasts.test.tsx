// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { afterEach, expect, test, vi } from 'vitest';
import { ToastList } from '../../src/desktop/toasts/toast-list.tsx';
import { createToastQueue } from '../../src/ui/toast-queue.ts';

const root = document.createElement('div');

afterEach(() => {
  render(null, root);
  vi.restoreAllMocks();
  vi.useRealTimers();
});

async function show() {
  const toasts = createToastQueue();
  const onSeen = vi.fn();
  toasts.show('News', { duration: 5000, onSeen });
  await act(() => render(<ToastList toasts={toasts} />, root));
  return { toasts, onSeen };
}

function hideTab(hidden) {
  vi.spyOn(document, 'hidden', 'get').mockReturnValue(hidden);
  document.dispatchEvent(new Event('visibilitychange'));
}

test('a toast does not expire while the tab is hidden, and counts as seen when it does expire', async () => {
  vi.useFakeTimers();
  const { onSeen } = await show();
  hideTab(true);
  await act(() => void vi.advanceTimersByTime(3_600_000));
  hideTab(false);
  await act(() => void vi.advanceTimersByTime(4999));
  expect([root.textContent, onSeen.mock.calls.length]).toEqual(['News', 0]);
  await act(() => void vi.advanceTimersByTime(1));
  expect([root.textContent, onSeen.mock.calls.length]).toEqual(['', 1]);
});

test('a dismissed toast counts as seen, and one that newer toasts push out does not', async () => {
  const dismissed = await show();
  await act(() => root.querySelector('[aria-label=Dismiss]').click());
  expect(dismissed.onSeen).toHaveBeenCalledOnce();

  const { toasts, onSeen } = await show();
  await act(() => {
    for (const text of ['1', '2', '3']) toasts.show(text);
  });
  expect(root.textContent).toBe('123');
  expect(onSeen).not.toHaveBeenCalled();
});
