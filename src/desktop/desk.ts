import type { Signal } from '@preact/signals';
import type { BundleType } from '../bundle/bundle.ts';
import type { Registry } from '../registry/types.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';

type ShopPage = BundleType | 'discover' | 'installed' | 'updates' | 'catalogs' | 'backup' | 'diagnostics';

/** What the parts of the desktop share. */
export interface Desk {
  registry: Registry;
  toasts: ToastQueue;
  openShop(place?: { page?: ShopPage; slug?: string }): void;
  /** Whether the widget picker is open. */
  picker: Signal<boolean>;
  /** Whether the command palette is open. */
  palette: Signal<boolean>;
  /** The card whose wires are being edited. */
  wiring: Signal<string | undefined>;
}
