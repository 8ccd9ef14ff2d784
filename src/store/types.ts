import type { ReadonlySignal } from '@preact/signals';
import type { Manifest } from '../bundle/bundle.ts';
import type { Permission } from '../bundle/permissions.ts';
import type { Notice } from '../common/errors.ts';
import type { Json } from '../common/json.ts';
import type { PrefName } from './pref-names.ts';

/**
 * Who vouches for a bundle's files: the key that signed its catalog, a catalog with no key, the user who
 * uploaded it, or a backup, whose word for the bundle's catalog cannot be checked.
 */
export type Publisher = `key:${string}` | 'unsigned' | 'upload' | 'backup';

/** One installed bundle. */
export interface InstalledRecord {
  manifest: Manifest;
  source: 'upload' | 'catalog';
  /** The `registry.json` that it came from. Updates come only from there. */
  catalog?: string;
  /** A record from the first release has none at first, and never on WordPress. */
  publisher?: Publisher;
  /** The SHA-256 of its paths and files, in hex. It is missing where `publisher` is. */
  hash?: string;
  /** The unpacked size, in bytes. */
  size: number;
  installedAt: number;
  grants: Permission[];
  warnings: Notice[];
  /** Identifies its stored files, and changes whenever they do. */
  revision: string;
  /** The record that `rollBack` would restore. */
  previous?: Omit<InstalledRecord, 'previous'>;
  /** True from a catalog update until it first mounts. If it fails instead, it is rolled back. */
  onTrial?: boolean;
  /** The version that was last rolled back, which is not recommended as an update again. */
  rolledBackFrom?: string;
  /** The reason why its catalog revoked this version. A revoked bundle does not run. */
  revoked?: string;
  /**
   * True if someone else installed it over a bundle that this user has data from. It does not run until the
   * user has decided about that data. This is never stored.
   */
  needsReview?: boolean;
}

/** How a card lies in one layout, in pixels. */
export interface Placement {
  /** Absent until it is placed. With `fromRight`, `x` runs from the right edge to the card's right edge. */
  position?: { x: number; y: number; fromRight?: boolean };
  /** Absent while it has the widget's default size. */
  size?: { width: number; height: number };
}

/** One widget on the desktop. A widget may have several cards. */
export interface Card {
  /** Random, and private. It names the card's data. A card from the first release has its public id here. */
  id: string;
  /** The widget's id for its first card, then `<id>#2` and so on. */
  publicId: string;
  /** Tells a widget's cards apart in labels: 1, 2 and so on. */
  number: number;
  widgetId: string;
  pageId: string;
  /** Its place on a wide screen. */
  wide?: Placement;
  /** Its place on a phone. */
  narrow?: Placement;
  /** A paused card runs no code. */
  paused?: boolean;
}

/** A field given as `undefined` is dropped. */
export type CardChange = Partial<Pick<Card, 'pageId' | 'wide' | 'narrow' | 'paused'>>;

export interface Page {
  id: string;
  name: string;
}

export interface Pages {
  /** In order, and never empty. */
  list: ReadonlySignal<readonly Page[]>;
  /** The page that this tab shows. A new tab starts on the one that was shown last. */
  currentId: ReadonlySignal<string>;
  show(pageId: string): void;
  add(name: string): Page;
  rename(pageId: string, name: string): void;
  /** Moves a page before another, or to the end. */
  move(pageId: string, beforeId?: string): void;
  /** Removes a page and its cards, unless it is the only one. Returns a function that puts them back. */
  remove(pageId: string): () => void;
}

/** The cards and pages. Every change is stored at once and reaches other tabs. No change deletes data. */
export interface Layout {
  /** The cards of all pages, oldest first. Show only those whose widget is in `Registry.widgets`. */
  cards: ReadonlySignal<readonly Card[]>;
  /** Ids of the widgets that are on the desktop. */
  enabled: ReadonlySignal<readonly string[]>;
  pages: Pages;
  /** Whether the user removed a widget's last card or switched it off, as opposed to never adding it. Reactive. */
  wasRemoved(widgetId: string): boolean;
  /** Adds a card to the current page, or brings back the cards of a disabled widget. */
  add(widgetId: string, change?: CardChange): Card;
  /** Returns a function that undoes the removal, and puts the card back where it was. */
  remove(cardId: string): () => void;
  /** Returns a function that restores the fields that were changed. */
  update(cardId: string, change: CardChange): () => void;
  /** Hides all of a widget's cards, keeping their positions, or shows them again. */
  setEnabled(widgetId: string, enabled: boolean): void;
  /** Returns the id that a widget's first card has, had or will have. Reactive. */
  getFirstCardId(widgetId: string): string;
  /** Returns the same id, and records it, so that what the widget saves without a card reaches that card. */
  reserveFirstCard(widgetId: string): string;
  /** Returns the id that a card's frame sees: the public id that it was made with, which a widget may have stored. */
  getGuestId(cardId: string): string;
}

/** The user's preferences. Each is stored at once under its own name, and reaches other tabs. */
export interface Prefs {
  /** Reactive, like a signal. Validate the result, because it may come from a backup. */
  get(name: PrefName): Json | undefined;
  set(name: PrefName, value: Json | undefined): void;
  /** Returns the preferences whose names start with `prefix`. Reactive. */
  list(prefix: string): [name: string, value: Json][];
}

/** Describes a change that came from the server. */
export interface RemoteChange {
  previousText: string | undefined;
  /** False if a widget made it with no input from the user. */
  isEdit: boolean;
}

export type SpaceListener = (key: string, text: string | undefined, remote?: RemoteChange) => void;

/**
 * A named key-value area of a bundle's data, cached in memory. Once `write` has returned, the value survives
 * a reload.
 */
export interface Space {
  readonly values: ReadonlyMap<string, string>;
  /**
   * `undefined` removes the key. If the quota is full, it notifies the user, keeps the old value and returns
   * `false`.
   */
  write(key: string, text: string | undefined): boolean;
  /**
   * Returns what is left of the bundle's quota. A value costs the length of its key plus that of its text.
   */
  getFreeSpace(): number;
  /** Reports writes through other handles, in any tab or on another device, and failed writes that are undone. */
  onChange(listener: SpaceListener): () => void;
  close(): void;
}

export interface BundleData {
  /**
   * Opens a handle on one of a bundle's spaces, which share its quota. `ctx.storage` is the space named by
   * the card's id. Spaces under `secrets/v1/` are left out of backups.
   */
  open(slug: string, name: string): Promise<Space>;
  readUsage(slug: string): Promise<{ used: number; quota: number }>;
}
