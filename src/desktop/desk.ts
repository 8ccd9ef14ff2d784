import { type Signal, signal } from '@preact/signals';
import type { BundleType } from '../bundle/bundle.ts';
import type { Installer, Prompts } from '../installer/types.ts';
import type { Registry } from '../registry/types.ts';
import { openLink } from '../ui/open-link.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';

type ShopPage = BundleType | 'discover' | 'installed' | 'updates' | 'catalogs' | 'backup' | 'diagnostics';

/** What the parts of the desktop share. */
export interface Desk {
  installer: Installer;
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

export function createDesk(parts: Pick<Desk, 'installer' | 'registry' | 'toasts' | 'openShop'>): Desk {
  return { ...parts, picker: signal(false), palette: signal(false), wiring: signal() };
}

/** The prompts that are shown as toasts. */
export function createToastPrompts(toasts: ToastQueue): Pick<Prompts, 'toast' | 'offerLink'> {
  return {
    toast: toasts.show,
    async offerLink(from, url) {
      toasts.show(`Open ${url}?`, { from, action: { label: 'Open', run: () => openLink(url) } });
    },
  };
}
