import { isRecord, type Json } from '../../../common/json.ts';
import type { CallParams } from '../../../protocol/connectors.ts';
import type { WidgetStorage } from '../../../sdk/context.ts';

export const RUN_KEY = 'run';
export const VIEW_STATE_KEY = 'viewState';
const VERSION = 1;

/** What a card keeps. A reload shows it again, and does not call the tool. */
export interface SavedRun {
  /** It changes when the user runs the tool, and not when the app calls it back. */
  id: string;
  tool: string;
  arguments: CallParams;
  /** The tool's whole result. It is absent until there has been one, or if it was too large to keep. */
  result?: Json;
  ranAt?: number;
}

export function readRun(storage: WidgetStorage): SavedRun | undefined {
  const saved = storage.get<unknown>(RUN_KEY);
  const isReadable = isRecord(saved) && saved.version === VERSION && isRecord(saved.arguments);
  return isReadable ? (saved as unknown as SavedRun) : undefined;
}

/** Returns false if only the arguments could be kept. */
export function saveRun(storage: WidgetStorage, run: SavedRun): boolean {
  if (storage.set(RUN_KEY, { ...run, version: VERSION })) return true;
  storage.set(RUN_KEY, { ...run, result: undefined, version: VERSION });
  return false;
}
