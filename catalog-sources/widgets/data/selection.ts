import type { Path } from './paths.ts';
import type { Collection, Column } from './rows.ts';
import type { Store } from './storage.ts';
import type { Format } from './values.ts';

export const KINDS = ['number', 'gauge', 'list', 'table'] as const;
export const MAX_COLUMNS = 12;

export type Kind = (typeof KINDS)[number];

/** The rows of a list or table are the children of one collection. */
export interface Items extends Collection {
  label: Column;
  /** What a list shows beside the label. The unit applies to it, and a chart plots it. */
  value?: Column;
  /** What a table shows. */
  columns: Column[];
}

/** What the card shows. It keeps the choices of the other kinds, so that trying one loses nothing. */
export interface Selection {
  kind: Kind;
  /** For a number or a gauge. */
  field?: Path;
  /** Gives a gauge its maximum. */
  maxField?: Path;
  items?: Items;
  /** A list or table has one row for each of these, unless it has `items`. */
  fields?: Path[];
  order?: 'reversed' | 'largest' | 'smallest';
}

export const hasRows = ({ kind }: Selection) => kind === 'list' || kind === 'table';

export function readSelection(store: Store): Selection | undefined {
  try {
    const selection = JSON.parse(
      decodeURIComponent(store.get<{ encoded: string }>('selection')?.encoded ?? ''),
    );
    return KINDS.includes(selection.kind) ? selection : undefined;
  } catch {
    return undefined;
  }
}

/** It is stored as a single word, because a merge of two devices' paths would name a field that neither picked. */
export function saveSelection(store: Store, selection: Selection): boolean {
  return store.set('selection', { encoded: encodeURIComponent(JSON.stringify(selection)) });
}

export const readFormat = (store: Store): Format => store.get<Format>('format') ?? {};
