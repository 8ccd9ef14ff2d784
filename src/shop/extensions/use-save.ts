import type { Extension } from '../../protocol/extensions.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { goTo } from '../shop.ts';
import type { EditorProps, ExtensionContent } from './types.ts';
import { useOverwriteCheck } from './use-overwrite-check.ts';

const getContent = ({ name, description, definition, trigger_def }: Extension): ExtensionContent => ({
  name,
  description,
  definition,
  trigger_def,
});

/** Returns what an editor does on submit: it creates or changes the record, closes, and shows the record's page. */
export function useSave({
  shop,
  client,
  type,
  extension,
  onClose,
}: EditorProps): (content: Partial<ExtensionContent>) => Promise<void> {
  const checkOverwrite = useOverwriteCheck(extension && getContent(extension));

  async function write(content: Partial<ExtensionContent>): Promise<Extension> {
    if (!extension) return client.request('POST', '/extensions', { ...content, type, enabled: true });
    const path = `/extensions/${extension.id}`;
    checkOverwrite(getContent(await client.request<Extension>('GET', path)));
    return client.request('PATCH', path, content);
  }

  return async (content) => {
    const { id } = await write(content);
    await getExtensionStore(client).reload();
    onClose();
    goTo(shop, { page: 'extensions', extensionId: id });
  };
}
