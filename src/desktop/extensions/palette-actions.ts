import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import { type AssistantRequest, getExtensionStore } from '../../sync/extensions.ts';
import type { DesktopContext } from '../context.ts';
import type { Action } from '../palette/action.ts';

interface Assistant {
  commands: ExtensionOf<'command'>[];
  open(request: AssistantRequest): void;
}

/** Returns nothing until a signed-in browser has heard from its server. Reactive. */
function getAssistant({ server }: DesktopContext): Assistant | undefined {
  const client = server?.client.value;
  const store = client && getExtensionStore(client);
  const list = store?.extensions.value;
  if (!store || !list) return undefined;
  return {
    commands: list.filter(({ type, enabled }) => type === 'command' && enabled) as ExtensionOf<'command'>[],
    open(request) {
      store.assistantRequest.value = request;
    },
  };
}

const getTrigger = ({ name, definition }: ExtensionOf<'command'>): string =>
  (definition.prefix ?? '/') + name;

export function getExtensionActions(desktop: DesktopContext): Action[] {
  const assistant = getAssistant(desktop);
  if (!assistant) return [];
  const group = 'Assistant';
  const commands = assistant.commands.map((command): Action => {
    const text = getTrigger(command);
    const { args } = command.definition;
    return {
      title: args ? `${text} ${args}` : text,
      detail: command.description,
      keywords: `${command.name} ${command.description}`,
      group: 'Command',
      icon: 'forward',
      searchOnly: command.source === 'built-in',
      run: () => assistant.open(args ? { draft: `${text} ` } : { text }),
    };
  });
  const openPage = (page: 'extensions' | 'review') => (): void => desktop.openShop({ page });
  const shop = { group: 'Desktop', icon: 'bag', searchOnly: true } as const;
  return [
    ...commands,
    {
      title: 'Open the assistant',
      keywords: 'chat ask',
      group,
      icon: 'sparkle',
      run: () => assistant.open({}),
    },
    {
      ...shop,
      title: 'Shop: Extensions',
      keywords: 'jobs commands agents themes',
      run: openPage('extensions'),
    },
    { ...shop, title: 'Shop: Review', keywords: 'proposals briefing activity', run: openPage('review') },
  ];
}

/** Offers to send the query to the assistant. `isCommand` is true if it is one of the user's commands with arguments. */
export function getAskAction(
  desktop: DesktopContext,
  query: string,
): { action: Action; isCommand: boolean } | undefined {
  const assistant = getAssistant(desktop);
  if (!assistant) return undefined;
  const isCommand = assistant.commands.some((command) => query.startsWith(`${getTrigger(command)} `));
  const title = isCommand ? `Run ${query}` : `Ask the assistant “${query}”`;
  const run = (): void => assistant.open({ text: query });
  return { isCommand, action: { title, group: isCommand ? 'Command' : 'Assistant', icon: 'sparkle', run } };
}
