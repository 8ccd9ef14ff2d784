import { expect, it, vi } from 'vitest';
import { readPhoto } from '../../../src/desktop/settings-window/read-photo.ts';
import { openPhotoStore } from '../../../src/desktop/wallpaper/photo-store.ts';
import { getWallpaperId } from '../../../src/desktop/wallpaper/still-pref.ts';
import { getLastBackupTime } from '../../../src/installer/backup/backup-file.ts';
import { createTheme } from '../../../src/registry/theme.ts';
import { isDoNotDisturbOn, isMuted } from '../../../src/services/notifications/settings.ts';
import { openTab } from '../../store/browser.ts';
import { fillBrowser } from '../../store/samples.ts';

async function openSample() {
  await fillBrowser('settings-1.json');
  vi.stubGlobal('reportError', vi.fn());
  const tab = await openTab();
  const store = openPhotoStore(tab);
  await expect.poll(() => store.photo.value?.color).toBe('#102030');
  return { tab, store, space: await tab.data.open('@wallpaper', 'photo') };
}

it('opens the settings and the photo in format 1', async () => {
  const { tab } = await openSample();
  const { prefs } = tab;
  vi.stubGlobal('matchMedia', () => new EventTarget());
  expect(createTheme(prefs, 'light', tab.signal).accent.value).toEqual({ light: '#696900', dark: '#ffff00' });
  expect([
    getWallpaperId(tab),
    isDoNotDisturbOn(prefs),
    isMuted(prefs, 'note'),
    getLastBackupTime(prefs),
  ]).toEqual(['photo', true, true, 1798164900000]);
});

it('ignores a stored photo that is an address, which would be fetched', async () => {
  const { store, space } = await openSample();
  space.write('current', JSON.stringify({ ...store.photo.value, version: 1, url: '/photo.jpg' }));
  expect(store.photo.value).toBeUndefined();
});

it('does not replace a photo that a newer version saved', async () => {
  const { store, space } = await openSample();
  space.write('current', '{"version":2}');
  await expect(store.save(undefined)).rejects.toMatchObject({ code: 'newer_format' });
  expect(space.values.get('current')).toBe('{"version":2}');
});

it('rejects a huge file before decoding it', async () => {
  await expect(readPhoto({ name: 'scan.png', size: 80 * 2 ** 20 })).rejects.toThrow(
    'scan.png is 80 MB. Choose a picture of 50 MB or less.',
  );
});
