// What the server tells the window of an Imperal extension. These are type aliases so that they count as JSON.
import type { Json } from '../common/json.ts';

/** Its data is `{panels}`, which is `null` for all of them. */
export const REFRESH_EVENT = 'deskshop:refresh';
/** Its data is `{percent, message}`, or `null` once the work has ended. */
export const PROGRESS_EVENT = 'deskshop:progress';

/** The content of a 24 px SVG, by the name that the extension used. */
export type Icons = Record<string, string>;

export type PanelInfo = {
  id: string;
  slot: string;
  title: string;
  icon: string;
  /** True for a panel that is shown only once something has opened it. */
  isOverlay: boolean;
  width: number | null;
  /** The events that refresh it. */
  events: string[];
  /** 0 for none. */
  intervalSeconds: number;
};

export type WindowData = { appId: string; panels: PanelInfo[]; icons: Icons };

/** A tree of UI nodes, as the extension wrote it. */
export type Drawing = { ui: Json; icons: Icons };

/** Comes with a function's result. `panels` are the ones that it asks to refresh, or `null` if it does not say. */
export type ResultData = Drawing & { panels: string[] | null };

export type SecretStatus = { name: string; description: string; isSet: boolean; isEditable: boolean };

/** Extensions write an event's name with or without their id in front. */
export function toFullEventName(appId: string, name: string): string {
  return name.startsWith(`${appId}.`) ? name : `${appId}.${name}`;
}

/** A pattern is an event's name, or the start of one followed by `*`. */
export function matchesEvent(appId: string, pattern: string, fullName: string): boolean {
  const full = toFullEventName(appId, pattern);
  return full.endsWith('*') ? fullName.startsWith(full.slice(0, -1)) : fullName === full;
}
