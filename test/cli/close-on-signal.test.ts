import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeOnSignal } from '../../src/cli/close-on-signal.ts';

test('a stop waits for a reader of the log that is behind', async () => {
  onTestFinished(() => void vi.restoreAllMocks());
  const stderr = new PassThrough();
  stderr.write('x'.repeat(2 ** 20));
  vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr as never);
  const on = vi.spyOn(process, 'on').mockReturnValue(process);
  const unreadAtExit = new Promise((resolve) => {
    vi.spyOn(process, 'exit').mockImplementation(() => resolve(stderr.writableLength) as never);
  });
  closeOnSignal(async () => process.nextTick(() => stderr.resume()));
  const [signal, onSignal] = on.mock.calls[0];
  onSignal(signal);
  expect(await unreadAtExit).toBe(0);
});
