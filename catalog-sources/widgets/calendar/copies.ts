/**
 * Keeps calendars in storage, compressed. That makes them about a tenth of the size, and sync takes one device's
 * copy whole, instead of merging two lists of events.
 */
import type { Calendar } from './ics/calendar.ts';
import type { Store } from './storage.ts';

export interface Copies {
  /** Rejects if the stored value is damaged. Returns the same object until that value changes. */
  load(key: string): Promise<Calendar | undefined>;
  /** Writes only if the calendar has changed. Resolves to `false` if there is no room. */
  save(key: string, calendar: Calendar, maxLength?: number): Promise<boolean>;
}

export interface StoredCopy {
  /** The calendar's JSON, in gzip and then base64. */
  data: string;
}

const transform = (bytes: Uint8Array<ArrayBuffer>, stream: GenericTransformStream) =>
  new Response(new Response(bytes).body?.pipeThrough(stream));

async function pack(calendar: Calendar): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(calendar));
  const bytes = new Uint8Array(await transform(json, new CompressionStream('gzip')).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

async function unpack(data: string): Promise<Calendar> {
  const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
  return transform(bytes, new DecompressionStream('gzip')).json();
}

export const isSameCalendar = (a: Calendar | undefined, b: Calendar): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

export function openCopies(store: Store): Copies {
  const unpacked = new Map<string, { data: string; calendar: Promise<Calendar> }>();

  async function load(key: string): Promise<Calendar | undefined> {
    const data = store.get<StoredCopy>(key)?.data;
    if (data === undefined) unpacked.delete(key);
    else if (unpacked.get(key)?.data !== data) unpacked.set(key, { data, calendar: unpack(data) });
    return unpacked.get(key)?.calendar;
  }

  return {
    load,
    async save(key, calendar, maxLength = Infinity) {
      if (isSameCalendar(await load(key).catch(() => undefined), calendar)) return true;
      const data = await pack(calendar);
      if (data.length > maxLength || !store.set(key, { data })) return false;
      unpacked.set(key, { data, calendar: Promise.resolve(calendar) });
      return true;
    },
  };
}
