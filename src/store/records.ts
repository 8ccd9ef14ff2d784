import { batch, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { errorMessage, type Notice, tryOrUndefined } from '../common/errors.ts';
import type { Database } from './database.ts';
import { type Envelope, type RecordWrite, readValue, type Writer } from './envelope.ts';
import type { Journal } from './journal.ts';
import { RECORD_TYPES } from './record-types.ts';
import type { TabChannel } from './tabs.ts';
import { parseOrQuarantine, type Warn } from './versions.ts';

/** The records of one type, by id. Once `set` has returned, the change survives a reload. */
export interface Collection<T> {
  /** A value keeps its object identity until it changes. */
  all: ReadonlySignal<ReadonlyMap<string, T>>;
  /** `undefined` deletes the record. An invalid value is ignored. */
  set(id: string, value: T | undefined): void;
}

/** The small records that every tab keeps in memory: cards, pages and preferences. */
export interface Records {
  /** Call this for every type before `load`. `check` may throw on an unexpected shape. */
  open<T>(type: 'card' | 'page' | 'pref', check: (value: T) => unknown, damagedNotice: Notice): Collection<T>;
  load(): Promise<void>;
  /** Reads what other tabs have just written, whose messages may not have arrived. */
  catchUp(): void;
  /** Shows changes in every tab, after they were written directly to the database. */
  publish(writes: RecordWrite[]): void;
}

interface RecordsOptions {
  database: Database;
  journal: Journal;
  writer: Writer;
  tabs: TabChannel;
  warn: Warn;
}

interface OpenCollection {
  values: Signal<ReadonlyMap<string, unknown>>;
  check(value: never): unknown;
  load(): Promise<RecordWrite[]>;
}

export function openRecords({ database, journal, writer, tabs, warn }: RecordsOptions): Records {
  const collections = new Map<string, OpenCollection>();
  const timestamps = new Map<string, number>();

  /** Applies each valid write, unless its key has a later one. */
  function apply(writes: RecordWrite[]): void {
    const changed = new Map<OpenCollection, Map<string, unknown>>();
    for (const [key, at, text] of writes) {
      const separator = key.indexOf('/');
      const collection = collections.get(key.slice(0, separator));
      if (!collection || at <= (timestamps.get(key) ?? 0)) continue;
      const value = text && tryOrUndefined(() => JSON.parse(text));
      if (text !== undefined && !tryOrUndefined(() => collection.check(value as never))) continue;
      timestamps.set(key, at);
      writer.observe(at);
      const values = changed.get(collection) ?? new Map(collection.values.peek());
      changed.set(collection, values);
      if (text === undefined) values.delete(key.slice(separator + 1));
      else values.set(key.slice(separator + 1), value);
    }
    batch(() => {
      for (const [collection, values] of changed) collection.values.value = values;
    });
  }

  function publish(writes: RecordWrite[]): void {
    if (writes.length > 0) tabs.broadcast('records', writes);
    apply(writes);
  }

  function reportFailure(error: unknown): void {
    warn({
      code: 'layout_not_kept',
      message: `Changes to the layout and preferences could not be saved. ${errorMessage(error)}`,
    });
  }

  tabs.on('records', apply);

  return {
    open<T>(name: 'card' | 'page' | 'pref', check: (value: T) => unknown, damagedNotice: Notice) {
      const type = RECORD_TYPES[name];
      const values = signal<ReadonlyMap<string, T>>(new Map());
      function parse(envelope: Envelope, key: string): RecordWrite | undefined {
        const value = readValue(type, envelope) as T;
        return check(value) ? [key, envelope.at, JSON.stringify(value)] : undefined;
      }
      const load = async (): Promise<RecordWrite[]> =>
        parseOrQuarantine(await database.list(`${name}/`), { type, parse, database, warn, damagedNotice });
      collections.set(name, { values, check, load });
      return {
        all: values,
        set(id, value) {
          const text = JSON.stringify(value);
          if (text === JSON.stringify(values.peek().get(id))) return;
          if (value !== undefined && !tryOrUndefined(() => check(value as T))) return;
          const key = `${name}/${id}`;
          const write: RecordWrite = [key, writer.nextTimestamp(), text];
          journal.write(write, timestamps.get(key))?.catch(reportFailure);
          publish([write]);
        },
      };
    },
    async load() {
      // The journal is read first, because an entry that has left it by then is already in the database.
      const journaled = journal.read('');
      const stored = await Promise.all([...collections.values()].map(({ load }) => load()));
      apply([...stored.flat(), ...journaled]);
    },
    catchUp: () => apply(journal.read('')),
    publish,
  };
}
