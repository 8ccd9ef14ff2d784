/** Finds the zone that a TZID means. */
import { parseOffset, toWall } from './values.ts';
import { OTHER_ZONES, WINDOWS_ZONES } from './zone-tables.ts';
import { findIanaZone } from './zones.ts';

/** Matches "UTC-05", "(GMT +01:00)" and "(UTC+01:00) Amsterdam, Berlin". */
const OFFSET_AND_PLACES = /^\(?(?:(?:UTC|GMT)\b|UTC|GMT|(?=[+-]))\s*([+-]\d[\d:.]*)?\)?\s*(.*)$/is;

const toKey = (name: string) =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\b(standard|daylight|summer|time)\b|[^a-z\d]/g, '');

let idsByName: Map<string, string> | undefined;

function findByName(name: string): string | undefined {
  idsByName ??= new Map([
    ...Intl.supportedValuesOf('timeZone').map((id) => [toKey(id.split('/').at(-1) ?? ''), id] as const),
    ...[OTHER_ZONES, WINDOWS_ZONES].flatMap(Object.entries<string>).flatMap(([area, pairs]) =>
      pairs.split(',').map((pair) => {
        const [other = '', city] = pair.split('=');
        return [toKey(other), `${area}/${city}`] as const;
      }),
    ),
  ]);
  // Outlook numbers a zone's second definition, as in "Eastern Standard Time 1".
  const id = idsByName.get(toKey(name)) ?? idsByName.get(toKey(name.replace(/\(.*|\s\d$/, '')));
  return id && findIanaZone(id) ? id : undefined;
}

const findByPlaces = (list: string) => list.split(/[,:;]| [/-] /).flatMap((place) => findByName(place) ?? []);

/** Finds an IANA id, also after a prefix, as in "/mozilla.org/20050126_1/Europe/Berlin". */
export function findIanaId(name: string): string | undefined {
  const parts = name.replaceAll(' ', '_').split('/');
  return [3, 2]
    .map((count) => parts.slice(-count).join('/'))
    .find((id) => id.includes('/') && findIanaZone(id));
}

function getStandardOffset(id: string): number {
  const year = new Date().getFullYear();
  return Math.min(...[0, 6].map((month) => findIanaZone(id)?.(toWall(year, month, 1)) ?? 0));
}

/**
 * Returns the IANA id for any other name, or else the offset that the name states. `isCertain` is false if the
 * name also has places that are not known, and so may have daylight saving time.
 */
export function guessZone(name: string): { id?: string; offset?: number; isCertain: boolean } {
  if (/^(UTC?|GMT|Z|.*\/Utc|(\(UTC\) )?Coordinated Universal Time)$/i.test(name))
    return { id: 'UTC', isCertain: true };
  const [, stated = '+0', places] = name.match(OFFSET_AND_PLACES) ?? [];
  const offset = parseOffset(stated);
  if (places === undefined || /^GMT (standard|daylight)/i.test(name)) {
    // Browsers read some ambiguous abbreviations, such as IST, as a zone of their choice.
    const id =
      findByName(name) ?? findByPlaces(name)[0] ?? (name.length > 3 && findIanaZone(name) ? name : undefined);
    return { id, isCertain: id !== undefined };
  }
  const ids = findByPlaces(places);
  const id = ids.find((other) => getStandardOffset(other) === offset) ?? ids[0];
  if (id) return { id, isCertain: true };
  return {
    offset,
    isCertain: offset !== undefined && /^$|^Coordinated Universal|^International Date/i.test(places),
  };
}
