import type { Json } from '../common/json.ts';

/** What the embedding page knows. Whatever it leaves out is empty or not available. */
export interface HostData {
  user?: { displayName: string };
  conversations?(): Json[] | Promise<Json[]>;
  messages?(conversationId: string): Json[] | Promise<Json[]>;
  /** Tells of the page's `conversation.*` and `project.*` events. Returns the undo. */
  onEvent?(listener: (topic: string, payload: Json) => void): () => void;
  projects?(): Json[] | Promise<Json[]>;
  models?(): Json[] | Promise<Json[]>;
  /** Reads a WordPress REST route as the current user. */
  readRoute?(route: string, query: Record<string, string>): Promise<{ body: Json; total?: number }>;
}
