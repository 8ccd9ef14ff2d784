import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { prefList } from '../helpers/pref-list.ts';
import { getProvider } from '../helpers/providers.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import type { Todo } from './contract.ts';
import { methods } from './contract.ts';

const MOST_KEPT = 300;

const todo = z.object({ id: z.number(), text: z.string(), done: z.boolean(), createdAt: z.number() });

/**
 * The user's to-dos: those of the To-do widget, and those that were added while it was not on the desktop.
 * The latter are kept here, under negative ids, so the two never clash.
 */
export default function createTodosService(host: ServiceHost): Service<typeof methods> {
  const widget = getProvider(host, 'todo');
  const { read: kept, write: keep } = prefList(host.prefs, {
    pref: 'todos',
    field: 'items',
    what: 'to-dos',
    item: todo,
  });

  function add(caller: Caller, args: { text: string }): Todo | Promise<Todo> {
    if (widget.offers('add')) return widget.ask(caller, 'add', args, todo);
    const items = kept();
    if (items.length >= MOST_KEPT) {
      throw new DeskshopError('quota_exceeded', `There are ${MOST_KEPT} to-dos already. Delete some first.`);
    }
    const id = Math.min(0, ...items.map((item) => item.id)) - 1;
    const added = { id, text: args.text, done: false, createdAt: Date.now() };
    keep([...items, added]);
    return added;
  }

  async function edit(
    caller: Caller,
    name: 'toggle' | 'remove',
    id: number,
    change: (item: Todo) => Todo[],
  ): Promise<void> {
    const items = kept();
    if (items.some((item) => item.id === id)) {
      keep(items.flatMap((item) => (item.id === id ? change(item) : [item])));
    } else if (widget.offers(name)) await widget.ask(caller, name, { id }, z.unknown());
    else throw new DeskshopError('not_found', `There is no to-do ${id}.`);
  }

  return {
    methods,
    handlers: {
      list: async (caller) => [
        ...(widget.offers('list') ? await widget.ask(caller, 'list', null, z.array(todo)) : []),
        ...kept(),
      ],
      add,
      toggle: (caller, { id }) => edit(caller, 'toggle', id, (item) => [{ ...item, done: !item.done }]),
      remove: (caller, { id }) => edit(caller, 'remove', id, () => []),
    },
  };
}
