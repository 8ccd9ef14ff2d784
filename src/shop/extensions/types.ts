import type { Extension, ExtensionType } from '../../protocol/extensions.ts';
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

export type ExtensionContent = Pick<Extension, 'name' | 'description' | 'definition' | 'trigger_def'>;

export interface EditorProps extends ServerPageProps {
  type: ExtensionType;
  /** The record to edit, whole. Without it, one is created. */
  extension?: Extension;
  /** What the fields start with, if not the record or the type's template. */
  initial?: ExtensionContent;
  onClose(): void;
}
