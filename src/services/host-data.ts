import type { Json } from '../bundle/bundle.ts';

/** What the embedding page knows. Whatever it leaves out is empty or not available. */
export interface HostData {
  user?: { displayName: string };
  conversations?(): Json[] | Promise<Json[]>;
  projects?(): Json[] | Promise<Json[]>;
  models?(): Json[] | Promise<Json[]>;
  /** Reads a WordPress REST route as the current user. */
  readRoute?(route: string, query: Record<string, string>): Promise<{ body: Json; total?: number }>;
}
