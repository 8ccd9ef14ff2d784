import { expect, test, vi } from 'vitest';
import { createApi } from '../../src/app/api.ts';

test('destroy waits for startup, stops once, and rejects later calls', async () => {
  const stop = vi.fn();
  const desktop = createApi(Promise.resolve({ stop }));
  await Promise.all([desktop.destroy(), desktop.destroy()]);
  expect(stop).toHaveBeenCalledOnce();
  await expect(desktop.use('note')).rejects.toMatchObject({ code: 'not_available' });
});

test('a desktop that failed to start can still be destroyed', async () => {
  const desktop = createApi(Promise.reject(new Error('Offline')));
  await expect(desktop.ready).rejects.toThrow('Offline');
  await expect(desktop.destroy()).resolves.toBeUndefined();
});
