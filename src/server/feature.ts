import type { ServerContext } from './context.ts';
import type { Migration } from './database/migrate.ts';
import type { Api } from './http/api.ts';

export interface Feature {
  /** The database records migrations under this name, so it never changes. */
  name: string;
  /** They run in order, once each. Add to the end, and never change one that has been released. */
  migrations?: Migration[];
  addRoutes(api: Api, context: ServerContext): void;
}
