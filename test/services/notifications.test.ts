import { afterEach, expect, test, vi } from 'vitest';
import { createManifest, openTab } from './rig.ts';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

async function setUp(hidden = false) {
  const page = Object.assign(new EventTarget(), { hidden });
  const { host, start } = await openTab([createManifest('timer', { permissions: ['notifications'] })]);
  vi.stubGlobal('document', page);
  return { page, host, ...(await start('timer')) };
}

test('a notification names its sender, and needs the permission', async () => {
  const { host, notify, record } = await setUp();
  await notify({ title: 'Done', body: 'Take a break' });
  expect(host.toast).toHaveBeenCalledWith('Done — Take a break', expect.objectContaining({ from: 'timer' }));
  record.grants.length = 0;
  await expect(notify({ title: 'Again' })).rejects.toMatchObject({ code: 'permission_denied' });
});

test('in a hidden tab it waits for the user, or goes to the system where that is allowed', async () => {
  const { host, notify, page } = await setUp(true);
  await notify({ title: 'Held' });
  const Notification = Object.assign(vi.fn(), { permission: 'granted' });
  vi.stubGlobal('Notification', Notification);
  await notify({ title: 'Done', body: 'Rest' });
  expect(Notification.mock.calls).toEqual([['timer: Done', { body: 'Rest' }]]);
  expect(host.toast).not.toHaveBeenCalled();
  page.hidden = false;
  page.dispatchEvent(new Event('visibilitychange'));
  expect(host.toast.mock.calls.map(([text]) => text)).toEqual(['Held']);
});

test('a bundle may send ten per minute', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const { notify } = await setUp();
  for (let count = 0; count < 10; count++) await notify({ title: 'Ping' });
  await expect(notify({ title: 'Ping' })).rejects.toMatchObject({ code: 'rate_limited' });
  vi.advanceTimersByTime(60_000);
  await expect(notify({ title: 'Ping' })).resolves.toBeUndefined();
});

test('Do not disturb holds notifications back, from the system too, until it is switched off', async () => {
  const { host, notify, page } = await setUp(true);
  const Notification = Object.assign(vi.fn(), { permission: 'granted' });
  vi.stubGlobal('Notification', Notification);
  host.prefs.set('doNotDisturb', true);
  await notify({ title: 'Hidden' });
  page.hidden = false;
  await notify({ title: 'Visible' });
  expect(Notification).not.toHaveBeenCalled();
  expect(host.toast).not.toHaveBeenCalled();
  host.prefs.set('doNotDisturb', undefined);
  expect(host.toast.mock.calls.map(([text]) => text)).toEqual(['Hidden', 'Visible']);
});

test('a muted bundle’s notifications are dropped without an error', async () => {
  const { host, notify } = await setUp();
  host.prefs.set('muted:timer', true);
  await notify({ title: 'Dropped' });
  host.prefs.set('muted:timer', undefined);
  await notify({ title: 'Shown' });
  expect(host.toast.mock.calls.map(([text]) => text)).toEqual(['Shown']);
});
