import { type Signal, signal } from '@preact/signals';
import type { BundleType } from '../bundle/bundle.ts';
import type { Installer, Prompts } from '../installer/types.ts';
import type { User } from '../protocol/accounts.ts';
import type { Registry } from '../registry/types.ts';
import type { ServerLink } from '../sync/types.ts';
import { offerLink } from '../ui/open-link.ts';
import type { ToastQueue } from '../ui/toast-queue.ts';
import { type BoardState, createBoardState } from './cards/board-state.ts';

type ShopPage =
  | BundleType
  | 'extensions'
  | 'review'
  | 'discover'
  | 'installed'
  | 'updates'
  | 'catalogs'
  | 'backup'
  | 'diagnostics';

export interface HistoryTarget {
  slug: string;
  /** Without it, the history is that of the whole bundle. */
  cardId?: string;
  /** The entry to show first. */
  entryId?: string;
}

type ServerDialog =
  | { kind: 'recommend'; slug: string; label: string }
  | { kind: 'addDevice' }
  | ({ kind: 'history' } & HistoryTarget)
  | { kind: 'share'; cardId: string }
  | { kind: 'shareInvitation'; shareId: string }
  | { kind: 'link'; hash: string; onSettled(): void }
  | { kind: 'localDesktop'; user: User; lastUser?: User };

/** The services and UI state that the desktop's components share. */
export interface DesktopContext {
  installer: Installer;
  registry: Registry;
  toasts: ToastQueue;
  /** Absent unless a Deskshop server serves the page. */
  server?: ServerLink;
  openShop(route?: { page?: ShopPage; slug?: string; set?: { name: string }; extensionId?: string }): void;
  /** True while the widget picker is open. */
  pickerOpen: Signal<boolean>;
  /** True while the command palette is open. */
  paletteOpen: Signal<boolean>;
  /** The section that the Settings window shows, such as `appearance`. It is closed while this is undefined. */
  settingsSection: Signal<string | undefined>;
  /** The open dialog, of those that need a server and can be opened from anywhere. */
  serverDialog: Signal<ServerDialog | undefined>;
  /** The id of the card whose wires are being edited. */
  wiringCardId: Signal<string | undefined>;
  board: BoardState;
  /** Shows a card's page, scrolls to the card and highlights it for a moment. */
  revealCard(cardId: string): void;
}

export function createDesktopContext(
  services: Pick<DesktopContext, 'installer' | 'registry' | 'toasts' | 'openShop' | 'server'>,
): DesktopContext {
  const { registry } = services;
  const board = createBoardState(registry);
  return {
    ...services,
    pickerOpen: signal(false),
    paletteOpen: signal(false),
    wiringCardId: signal(),
    settingsSection: signal(),
    serverDialog: signal(),
    board,
    revealCard(id) {
      const card = registry.layout.cards.peek().find((other) => other.id === id);
      if (!card) return;
      registry.layout.pages.show(card.pageId);
      board.revealed.value = { id, highlight: true };
    },
  };
}

/** Returns the prompts that are shown as toasts. */
export function createToastPrompts(toasts: ToastQueue): Pick<Prompts, 'toast' | 'offerLink'> {
  return {
    toast: toasts.show,
    offerLink: async (from, url) => offerLink(toasts, url, from),
  };
}
