import { getEnabledListKey } from '../store/enabled-list.ts';
import { safeLocalStorage } from '../store/local-storage.ts';
import type { Store } from '../store/store.ts';
import { STORE_KEY } from '../store/store-record.ts';

/** Erases this browser's desktop, and reloads. Nothing may be running. `kept` are items to leave in `localStorage`. */
export async function eraseDesktop(store: Store, kept: [key: string, text: string][]): Promise<void> {
  // A tab that was frozen is told late, when the browser may have a new desktop that it must leave alone.
  const { deviceId = store.writer.deviceId } = Object(await store.database.get(STORE_KEY));
  await store.close();
  if (deviceId !== store.writer.deviceId) return location.reload();
  await new Promise((resolve) => {
    const request = indexedDB.deleteDatabase(store.name);
    request.onsuccess = request.onerror = resolve;
  });
  const keys = [...safeLocalStorage.keys(`${store.name}/`), ...safeLocalStorage.keys('deskshop::')];
  for (const key of [...keys, getEnabledListKey(store.name)]) safeLocalStorage.set(key, undefined);
  for (const [key, text] of kept) safeLocalStorage.set(key, text);
  location.reload();
}
