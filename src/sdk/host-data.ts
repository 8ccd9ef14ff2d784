import type { Json } from '../common/json.ts';

/**
 * Data that the embedding page shares with bundles. For a member that is left out, bundles get an empty
 * result or an error.
 */
export interface HostData {
  user?: { displayName: string };
  conversations?(): Json[] | Promise<Json[]>;
  messages?(conversationId: string): Json[] | Promise<Json[]>;
  /** Subscribes to the page's `conversation.*` and `project.*` events. Returns a function that unsubscribes. */
  onEvent?(listener: (topic: string, payload: Json) => void): () => void;
  projects?(): Json[] | Promise<Json[]>;
  models?(): Json[] | Promise<Json[]>;
  /** Reads a WordPress REST route as the current user. */
  readRoute?(route: string, query: Record<string, string>): Promise<{ body: Json; total?: number }>;
}
