import type { Extension } from '../../protocol/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';
import type { Shop } from '../shop.ts';

/** What the pages need that exist only for someone who is signed in. */
export interface ServerPageProps {
  shop: Shop;
  client: ServerClient;
}

export interface DetailProps extends ServerPageProps {
  extension: Extension;
}
