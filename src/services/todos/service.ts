import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { createItemId, createPrefList } from '../helpers/pref-list.ts';
import { getProvider } from '../helpers/providers.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { methods, type Todo } from './contract.ts';

const MAX_TODOS = 300;

const todoSchema = z.object({ id: z.number(), text: z.string(), done: z.boolean(), createdAt: z.number() });

/**
 * The user's to-dos: those of the To-do widget, and those that were added while it was not on the desktop.
 * The latter are stored here, under negative ids, so the two never clash.
 */
export default function createTodosService(host: ServiceHost): Service<typeof methods> {
  const widget = getProvider(host, 'todo');
  const { read: readStored, write: writeStored } = createPrefList(host.prefs, 'todo:', todoSchema);

  function add(caller: Caller, args: { text: string }): Todo | Promise<Todo> {
    if (widget.exposes('add')) return widget.request(caller, 'add', args, todoSchema);
    const items = readStored();
    if (items.length >= MAX_TODOS) {
      throw new DeskshopError('quota_exceeded', `There are ${MAX_TODOS} to-dos already. Delete some first.`);
    }
    const added = { id: -createItemId(), text: args.text, done: false, createdAt: Date.now() };
    writeStored([...items, added]);
    return added;
  }

  async function edit(
    caller: Caller,
    name: 'toggle' | 'remove',
    id: number,
    change: (item: Todo) => Todo[],
  ): Promise<void> {
    const items = readStored();
    if (items.some((item) => item.id === id)) {
      writeStored(items.flatMap((item) => (item.id === id ? change(item) : [item])));
    } else if (widget.exposes(name)) await widget.request(caller, name, { id }, z.unknown());
    else throw new DeskshopError('not_found', `There is no to-do ${id}.`);
  }

  async function reorder(caller: Caller, args: { ids: number[] }): Promise<void> {
    const ids = [...new Set(args.ids)];
    const widgetIds = ids.filter((id) => id >= 0);
    if (widgetIds.length > 0 && !widget.exposes('reorder')) {
      const message = 'These to-dos cannot be reordered. Put the newest To-do widget on the desktop.';
      throw new DeskshopError('not_available', message);
    }
    if (widgetIds.length > 0) await widget.request(caller, 'reorder', { ids: widgetIds }, z.unknown());
    const items = readStored();
    const moved = ids.flatMap((id) => items.find((item) => item.id === id) ?? []);
    if (moved.length < 2) return;
    writeStored(items.map((item) => (ids.includes(item.id) && moved.shift()) || item));
  }

  return {
    methods,
    handlers: {
      list: async (caller) => [
        ...(widget.exposes('list') ? await widget.request(caller, 'list', null, z.array(todoSchema)) : []),
        ...readStored(),
      ],
      add,
      reorder,
      toggle: (caller, { id }) => edit(caller, 'toggle', id, (item) => [{ ...item, done: !item.done }]),
      remove: (caller, { id }) => edit(caller, 'remove', id, () => []),
    },
  };
}
