import { getNextDue, getToday, type Schedule } from './schedule.ts';
import { createId, type Store } from './storage.ts';

export interface Todo extends Schedule {
  id: number;
  text: string;
  done: boolean;
  createdAt: number;
}

/** `rank` is where the item was added. A move is stored under `rank:<id>`, so that it cannot undo an edit. */
interface StoredTodo {
  rank: number;
  todo: Todo;
}

/** Each item has its own key, so that two tabs or devices never overwrite each other's items. */
export class TodoList {
  constructor(private readonly store: Store) {}

  /** Returns the open items and then the done ones, each group in the user's order. */
  readAll(): Todo[] {
    return this.readRanked().map(({ todo }) => todo);
  }

  get(id: unknown): Todo {
    const stored = this.store.get<StoredTodo>(`todo:${id}`);
    if (!stored) throw new Error(`There is no to-do with the id ${JSON.stringify(id)}.`);
    return stored.todo;
  }

  add(text: unknown, schedule?: Schedule): Todo {
    if (typeof text !== 'string' || !text.trim()) throw new Error('A to-do needs some text.');
    const createdAt = Date.now();
    const rank = Math.max(createdAt * 1000, ...this.readRanked().map((item) => item.rank + 1));
    return this.write({
      rank,
      todo: { ...schedule, id: createId(), text: text.trim(), done: false, createdAt },
    });
  }

  update(id: number, fields: Partial<Todo>): Todo {
    const todo = { ...this.get(id), ...fields };
    return this.write({ rank: this.store.get<StoredTodo>(`todo:${id}`)?.rank ?? id, todo });
  }

  /** A repeating item moves to its next date instead of being copied, so two devices' ticks cannot double it. */
  toggle({ id, done, due, repeat }: Todo): Todo {
    const repeats = !done && due && repeat;
    return this.update(id, repeats ? { due: getNextDue(repeat, due, getToday()) } : { done: !done });
  }

  /** Swaps an item with the one above (`step` is -1) or below (`step` is 1). */
  move(id: number, step: number): void {
    const group = this.readAll().filter(({ done }) => done === this.get(id).done);
    const other = group[group.findIndex((item) => item.id === id) + step];
    if (other) this.reorder(step < 0 ? [id, other.id] : [other.id, id]);
  }

  /** Puts these items in this order, within the places that they hold. */
  reorder(ids: unknown): void {
    if (!Array.isArray(ids)) throw new Error('"ids" must be a list of to-do ids.');
    const moved = [...new Set(ids.map((id) => this.get(id).id))];
    const queue = [...moved];
    const places = this.readRanked().sort((a, b) => a.rank - b.rank || a.todo.id - b.todo.id);
    const ranks = new Map(places.map(({ todo, rank }) => [todo.id, rank]));
    let rank = Number.NEGATIVE_INFINITY;
    for (const place of places) {
      const id = (moved.includes(place.todo.id) ? queue.shift() : undefined) ?? place.todo.id;
      // Moves on two devices can leave two items with one rank, and these must be told apart again.
      rank = Math.max(place.rank, rank + 1);
      if (ranks.get(id) !== rank) this.store.set(`rank:${id}`, { rank });
    }
  }

  /** Returns a function that undoes the removal. */
  remove(todos: Todo[]): () => void {
    const removed = this.readRanked().filter(({ todo }) => todos.some(({ id }) => id === todo.id));
    for (const { id } of todos) for (const key of [`todo:${id}`, `rank:${id}`]) this.store.remove(key);
    return () => {
      for (const item of removed) this.write(item);
    };
  }

  private write(item: StoredTodo): Todo {
    if (this.store.set(`todo:${item.todo.id}`, item)) return item.todo;
    throw new Error('The to-do was not saved, because storage is full. Delete some items first.');
  }

  private readRanked(): StoredTodo[] {
    const moves = this.store.list<{ rank: number }>('rank:');
    return [...this.store.list<StoredTodo>('todo:')]
      .map(([id, { todo, rank }]) => ({ todo, rank: moves.get(id)?.rank ?? rank }))
      .sort((a, b) => Number(a.todo.done) - Number(b.todo.done) || a.rank - b.rank || a.todo.id - b.todo.id);
  }
}
