import type { Guest } from '../../sandbox/guest/guest.ts';
import { importModule } from '../../sandbox/guest/modules.ts';
import { replaceParent } from '../../sandbox/guest/parent.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { Teardown, Unsubscribe } from '../../sdk/context.ts';
import type { SelfContract } from '../../services/self/contract.ts';
import { type ChannelMethod, createChannel } from './guest-channel.ts';
import type { Extra } from './manifest.ts';
import { PERMISSION_MAP } from './permissions.ts';

interface Widget {
  mount?(container: HTMLElement, context: object): unknown;
  unmount?(): unknown;
  createWidget?(): Widget | Promise<Widget>;
  default?: Widget;
}

type Invoke = (method: string, ...args: unknown[]) => Promise<unknown>;

/** Converts named parameters to positional ones. Only a date range has two, and its end goes last. */
function toPositional(params: unknown): unknown[] {
  if (Array.isArray(params)) return params;
  const isEnd = ([name]: [string, unknown]): number => Number(/^(to|end|until)/i.test(name));
  return Object.entries(Object(params))
    .sort((a, b) => isEnd(a) - isEnd(b))
    .map(([, value]) => value);
}

function handleRequests(invoke: Invoke): void {
  const post = replaceParent(async (message) => {
    const { type, id, method, params } = Object(message);
    if (type !== 'timelens:request') return;
    const reply = (fields: object): void => post({ type: 'timelens:response', id, ...fields });
    try {
      // A message can carry no callback, so each change is one more response to the request.
      if (method === 'onActiveWindowChanged') await invoke(method, (result: unknown) => reply({ result }));
      else reply({ result: await invoke(method, ...toPositional(params)) });
    } catch (error) {
      reply({ error: Object(error).message });
    }
  });
}

/** `context.client`, of the later SDK. */
function createClient({ ctx: { storage } }: Guest, invoke: Invoke): object {
  const queries = new Map([
    ['metrics', 'getTodayAppTotals'],
    ['todos', 'getTodos'],
    ['goals', 'getUsageGoals'],
    ['focus', 'listFocusSessions'],
  ]);
  const subscriptions: Unsubscribe[] = [];
  return {
    query: (namespace: string) => invoke(queries.get(namespace) ?? `query("${namespace}")`),
    getState: async (key: string) => storage.get(key),
    async setState(key: string, value: string): Promise<void> {
      if (!storage.set(key, value)) throw codedError('quota_exceeded', 'The widget’s storage is full.');
    },
    deleteState: async (key: string) => storage.remove(key),
    async subscribe(event: string, callback: unknown): Promise<number> {
      const method = event === 'active-window-changed' ? 'onActiveWindowChanged' : `subscribe("${event}")`;
      return subscriptions.push((await invoke(method, callback)) as Unsubscribe);
    },
    unsubscribe: async (handle: number) => void subscriptions[handle - 1]?.(),
    addTodo: (content: string) => invoke('addTodo', content),
    toggleTodo: (id: number) => invoke('toggleTodo', id),
    deleteTodo: (id: number) => invoke('deleteTodo', id),
  };
}

export default async function runTimeLens(guest: Guest): Promise<Teardown> {
  const { manifest, container } = guest;
  const channel = createChannel(guest);
  const invoke: Invoke = async (method, ...args) => {
    if (!Object.hasOwn(channel, method))
      throw codedError('not_available', `${method} is not available in Deskshop`);
    return (channel[method] as ChannelMethod)(...args);
  };
  handleRequests(invoke);

  // TimeLens's own page sizes every box by its border.
  const reset = new CSSStyleSheet();
  reset.replaceSync('@layer{*,::before,::after{box-sizing:border-box}}');
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, reset];
  container.style.padding = '0';

  const granted = await guest.channel<SelfContract>('self').call('permissions');
  const exported = await importModule<Widget>(guest, manifest.entry);
  const module = exported.createWidget || exported.mount ? exported : exported.default;
  const widget = (await module?.createWidget?.()) ?? module;
  if (typeof widget?.mount !== 'function') {
    throw codedError('missing_mount', `${manifest.entry} exports neither createWidget() nor mount().`);
  }
  await widget.mount(container, {
    widgetType: (manifest.extra as Extra).widgetType,
    displayName: manifest.name,
    widgetId: guest.cardId,
    permissions: Object.entries(PERMISSION_MAP).flatMap(([timeLensName, permission]) =>
      granted.includes(permission) ? [timeLensName] : [],
    ),
    channel,
    client: createClient(guest, invoke),
  });
  return async () => void (await widget.unmount?.());
}
