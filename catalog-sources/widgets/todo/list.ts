import type { PortableMount } from 'deskshop';

export interface Todo {
  id: number;
  text: string;
  done: boolean;
  createdAt: number;
}

/** Each item has a key of its own, so that two tabs never overwrite each other's. */
export class TodoList {
  constructor(private readonly storage: Parameters<PortableMount>[1]['storage']) {}

  /** Open items first, each group in the user's order. */
  all(): Todo[] {
    return this.keys()
      .flatMap((key) => this.storage.get<Stored>(key) ?? [])
      .sort((a, b) => Number(a.todo.done) - Number(b.todo.done) || a.rank - b.rank)
      .map(({ todo }) => todo);
  }

  get(id: unknown): Todo {
    const stored = this.stored(id);
    if (!stored) throw new Error(`There is no to-do with the id ${JSON.stringify(id)}.`);
    return stored.todo;
  }

  add(text: unknown): Todo {
    if (typeof text !== 'string' || !text.trim()) throw new Error('A to-do needs some text.');
    const createdAt = Date.now();
    // Ids are numbers that grow; the random part keeps two tabs apart within one millisecond.
    const id =
      Math.max(createdAt * 1000, ...this.all().map((todo) => todo.id + 1)) + Math.floor(Math.random() * 1000);
    return this.save({ id, text: text.trim(), done: false, createdAt });
  }

  save(todo: Todo, rank = this.rankOf(todo)): Todo {
    const key = `todo:${todo.id}`;
    if ((this.storage.set(key, { version: 1, rank, todo }) as unknown) === false) {
      throw new Error('The to-do was not saved, because storage is full.');
    }
    if (!this.storage.keys) this.storage.set('keys', [...new Set([...this.keys(), key])]);
    return todo;
  }

  /** Trades places with the item above (-1) or below (1). */
  move(id: number, step: number): void {
    const todo = this.get(id);
    const group = this.all().filter(({ done }) => done === todo.done);
    const other = group[group.findIndex((item) => item.id === id) + step];
    if (!other) return;
    const rank = this.rankOf(todo);
    this.save(todo, this.rankOf(other));
    this.save(other, rank);
  }

  /** Returns the undo. */
  remove(todos: Todo[]): () => void {
    const ranks = todos.map((todo) => this.rankOf(todo));
    for (const { id } of todos) this.storage.remove(`todo:${id}`);
    return () => {
      for (const [index, todo] of todos.entries()) this.save(todo, ranks[index]);
    };
  }

  private stored(id: unknown): Stored | null {
    return this.storage.get<Stored>(`todo:${id}`);
  }

  private rankOf({ id }: Todo): number {
    return this.stored(id)?.rank ?? id;
  }

  /** ODD's storage cannot list its keys, so there they are kept in an index. */
  private keys(): string[] {
    const keys = this.storage.keys?.() ?? this.storage.get<string[]>('keys') ?? [];
    return keys.filter((key) => key.startsWith('todo:') && this.storage.get(key));
  }
}

interface Stored {
  rank: number;
  todo: Todo;
}
