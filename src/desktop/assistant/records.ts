import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { ExtensionType } from '../../protocol/extensions.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';

/** Oldest first. Reactive. */
export function listEnabled<Type extends ExtensionType>(
  client: ServerClient,
  type: Type,
): ExtensionOf<Type>[] {
  const all = getExtensionStore(client).extensions.value ?? [];
  return all.filter((each) => each.type === type && each.enabled).reverse() as ExtensionOf<Type>[];
}

/** Reactive. */
export function getAgentTitle(client: ServerClient, name: string): string {
  return listEnabled(client, 'agent').find((agent) => agent.name === name)?.definition.title || name;
}
