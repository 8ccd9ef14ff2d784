import type { Json } from '../../common/json.ts';

export type Deeplink = { viewId: string; target?: string; params?: Json };

/** What the adapter needs inside the frame. */
export type Extra = {
  extensionId: string;
  capabilities: string[];
  /** The main view that the app's window shows. Without one, the window only says what the extension adds. */
  windowViewId: string | null;
  /** By the name of the `bar` view. One with a `link` is a plain button. */
  barItems: Record<string, { id: string; label: string; link?: Deeplink }>;
  /** By the id of the command. Every other command is a tool. */
  quickActions: Record<string, Deeplink>;
  /** The sentence that names the parts which do not run, if it has any. */
  nodeWarning?: string;
};

/** The fullscreen view in which a tool asks for what it lacks. */
export const SHEET_VIEW = 'requirement-sheet';

/** The name of the fullscreen view for a main view. */
export const viewNameFor = (viewId: string): string => `view:${viewId}`;
