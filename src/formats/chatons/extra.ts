import type { Json } from '../../common/json.ts';

export type Deeplink = { viewId: string; target?: string; params?: Json };

/** A `handler.js` that needs nothing of Node's. */
export type Handler = {
  entry: string;
  /** The CommonJS files among those that it loads, each with the names that it exports. */
  commonJs: Record<string, string[]>;
};

/** What the guest script needs inside the frame. It is stored with the manifest. */
export type Extra = {
  extensionId: string;
  capabilities: string[];
  /** The main view that the app's window shows. Without one, the window only says what the extension adds. */
  windowViewId: string | null;
  /** By the name of the `bar` view. One with a `link` is a plain button. */
  barItems: Record<string, { id: string; label: string; link?: Deeplink }>;
  /** By the id of the command. Every other command is a tool. */
  quickActions: Record<string, Deeplink>;
  /** Present if the background view runs `handler.js`. Otherwise a page answers the calls, or nothing does. */
  handler?: Handler;
  /** The warning that lists the features that need Node, if there are any. */
  nodeWarning?: string;
};

/** The fullscreen view in which a tool asks for a missing requirement, such as an API key. */
export const SHEET_VIEW = 'requirement-sheet';

/** The exposed function through which an extension's own pages reach its handler, with any name. */
export const OWN_CALL = 'handler.js';

/** Chatons's own limits. */
export const HANDLER_TIMEOUTS_MS = { load: 10_000, call: 60_000 };

/** Returns the name of the fullscreen view for a main view. */
export const toViewName = (viewId: string): string => `view:${viewId}`;
