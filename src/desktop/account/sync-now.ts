import { errorMessage } from '../../common/errors.ts';
import type { AccountProps } from './types.ts';

/** Syncs because the user asked, and so says how it went. */
export async function syncNow({ desktop, client }: AccountProps): Promise<void> {
  try {
    await client.sync();
    desktop.toasts.show('Everything is synced.');
  } catch (error) {
    desktop.toasts.show(errorMessage(error), { tone: 'error' });
  }
}
