import type { Json } from '../../../common/json.ts';
import { DAY_MS } from '../../../common/time.ts';
import { ACTIVITY_EVENT, type ActivityEntry } from '../../../protocol/limacharlie.ts';
import type { UserHost } from '../connector.ts';

const COLLECTION = 'activity';
const FORMAT = 1;
const MAX_FINISHED = 100;
const MAX_DATA_LENGTH = 20_000;
const MAX_MESSAGE_LENGTH = 2000;
/** The server gives up on a task without a word if it keeps crashing during it. */
const ABANDONED_AFTER_MS = DAY_MS;

export function isPending({ status }: ActivityEntry): boolean {
  return status === 'waiting' || status === 'retrying';
}

export interface Activity {
  get(id: string): Promise<ActivityEntry | undefined>;
  /** Newest first. */
  list(): Promise<ActivityEntry[]>;
  put(entry: ActivityEntry): Promise<void>;
  /** Drops the oldest finished entries, and tells the user's windows. */
  publish(): Promise<void>;
}

/** One user's log of continuations and updates. */
export function openActivity({ records, emit }: UserHost, now: () => number): Activity {
  function read(value: Json): ActivityEntry {
    const { entry } = value as unknown as { entry: ActivityEntry };
    const isAbandoned = isPending(entry) && now() - entry.time > ABANDONED_AFTER_MS;
    return isAbandoned ? { ...entry, status: 'failed', message: 'It has not run for a day.' } : entry;
  }
  const list = async (): Promise<ActivityEntry[]> =>
    (await records.list(COLLECTION))
      .map(({ value }) => read(value))
      .reverse()
      .sort((a, b) => b.time - a.time || b.level - a.level);

  return {
    list,
    async get(id) {
      const record = await records.get(COLLECTION, id);
      return record && read(record.value);
    },
    async put({ data, message, ...rest }) {
      const isTooLarge = JSON.stringify(data ?? null).length > MAX_DATA_LENGTH;
      const notes = [message?.slice(0, MAX_MESSAGE_LENGTH), isTooLarge && 'Its result is too large to keep.'];
      const text = notes.filter(Boolean).join(' ');
      const entry = {
        ...rest,
        ...(text && { message: text }),
        ...(data !== undefined && !isTooLarge && { data }),
      };
      await records.update(COLLECTION, entry.id, () => ({ version: FORMAT, entry }));
    },
    async publish() {
      const finished = (await list()).filter((entry) => !isPending(entry));
      for (const { id } of finished.slice(MAX_FINISHED)) await records.delete(COLLECTION, id);
      emit({ name: ACTIVITY_EVENT });
    },
  };
}
