import type { ReadonlySignal } from '@preact/signals';
import type { Manifest } from '../bundle/bundle.ts';
import type { Permission } from '../bundle/permissions.ts';
import type { Notice } from '../common/errors.ts';
import type { Json } from '../common/json.ts';
import type { PrefName } from './pref-names.ts';

/** One installed bundle. */
export interface InstalledRecord {
  manifest: Manifest;
  source: 'upload' | 'catalog';
  /** The `registry.json` that it came from. Updates come only from there. */
  catalog?: string;
  /** Unpacked bytes. */
  size: number;
  installedAt: number;
  grants: Permission[];
  warnings: Notice[];
  /** Names its stored files, and changes whenever they do. */
  revision: string;
  /** What `rollBack` would return to. */
  previous?: Omit<InstalledRecord, 'previous'>;
  /** True from a catalog update until it first mounts. If it fails instead, it is rolled back. */
  onTrial?: boolean;
  /** The version that was last rolled back, so that it is not pressed on the user again. */
  rolledBackFrom?: string;
  /** Why its catalog withdrew this version. A revoked bundle does not run. */
  revoked?: string;
}

/** One copy of a widget on the desktop. */
export interface Card {
  /** The widget's id for the first copy, then `<id>#2` and so on. */
  id: string;
  widgetId: string;
  /** Present while it floats. Otherwise it is on the rail, in the order of `Layout.cards`. */
  position?: { x: number; y: number };
  /** Present once the user has resized it. */
  size?: { width: number; height: number };
  /** A paused card runs no code. */
  paused?: boolean;
}

/** The cards. Every change is stored at once and reaches other tabs. No change deletes data. */
export interface Layout {
  /** Cards of the enabled widgets, in order. Show only those whose widget is in `Registry.widgets`. */
  cards: ReadonlySignal<readonly Card[]>;
  /** Ids of the widgets that are on the desktop. */
  enabled: ReadonlySignal<readonly string[]>;
  /** Adds a copy at the end of the rail, or brings back the cards of a disabled widget. */
  add(widgetId: string): Card;
  /** Returns the undo, which puts the card back where it was. */
  remove(cardId: string): () => void;
  /** A field given as `undefined` is dropped: `{ position: undefined }` docks the card. */
  update(cardId: string, change: Partial<Omit<Card, 'id' | 'widgetId'>>): void;
  /** Puts a card before another, or last. */
  reorder(cardId: string, beforeId?: string): void;
  /** Takes all of a widget's cards off the desktop, keeping their places, or brings them back. */
  setEnabled(widgetId: string, enabled: boolean): void;
}

/** Small choices of the user's, each stored at once under its own name, and seen by other tabs. */
export interface Prefs {
  /** Reactive, like a signal. Check what it gives: it may come from a backup. */
  get(name: PrefName): Json | undefined;
  set(name: PrefName, value: Json | undefined): void;
}

/** Texts by key, held in memory. A write is safe from a reload by the time that it returns. */
export interface Space {
  readonly values: ReadonlyMap<string, string>;
  /** `undefined` removes the key. If the quota is full, tells the user, keeps the old value and gives `false`. */
  write(key: string, text: string | undefined): boolean;
  /** What is left of the bundle's quota. A record costs the length of its key and of its text. */
  freeSpace(): number;
  /** Tells of writes through other handles, in this tab or another, and of a failed write being undone. */
  onChange(listener: (key: string, text: string | undefined) => void): () => void;
  close(): void;
}

export interface BundleData {
  /**
   * A handle on one of a bundle's spaces, which share its quota. `ctx.storage` is the space named by the card's
   * id. Spaces whose names start with `secret` stay out of backups.
   */
  open(slug: string, name: string): Promise<Space>;
  usage(slug: string): Promise<{ used: number; quota: number }>;
}
