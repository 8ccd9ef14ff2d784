export interface City {
  name: string;
  /** An IANA time zone. */
  zone: string;
}

interface ZoneTime {
  hour: number;
  minute: number;
  /** The time, formatted for the user's locale. */
  time: string;
  /** `Today`, `Tomorrow` or `Yesterday`, in the user's language. */
  day: string;
  /** How far the zone is ahead of the user's own time, such as `+5:30`. */
  offset: string;
}

/** Cities that have no zone of their own, or whose zone has an older name. */
const OTHER_CITIES: Record<string, string[]> = {
  'America/Chicago': ['Austin', 'Dallas', 'Houston'],
  'America/Los_Angeles': ['San Francisco', 'Seattle'],
  'America/New_York': ['Atlanta', 'Boston', 'Miami', 'Washington'],
  'America/Sao_Paulo': ['Rio de Janeiro'],
  'America/Toronto': ['Montreal', 'Ottawa'],
  'Africa/Johannesburg': ['Cape Town'],
  'Asia/Dubai': ['Abu Dhabi'],
  'Asia/Ho_Chi_Minh': ['Hanoi', 'Ho Chi Minh City'],
  'Asia/Jerusalem': ['Tel Aviv'],
  'Asia/Kathmandu': ['Kathmandu'],
  'Asia/Kolkata': ['Bengaluru', 'Delhi', 'Kolkata', 'Mumbai'],
  'Asia/Shanghai': ['Beijing', 'Shenzhen'],
  'Asia/Tokyo': ['Osaka'],
  'Europe/Berlin': ['Frankfurt', 'Munich'],
  'Europe/Kiev': ['Kyiv'],
  'Europe/Madrid': ['Barcelona'],
  'Europe/Rome': ['Milan'],
  'Pacific/Auckland': ['Wellington'],
  UTC: ['UTC'],
};

const toCity = (zone: string): City => ({ name: zone.replace(/.*\//, '').replaceAll('_', ' '), zone });

export const DEFAULT_CITIES = ['America/New_York', 'Europe/London', 'Asia/Tokyo', 'Australia/Sydney'].map(
  toCity,
);

export function listKnownCities(): City[] {
  const others = Object.entries(OTHER_CITIES).flatMap(([zone, names]) =>
    names.map((name) => ({ name, zone })),
  );
  const all = [...Intl.supportedValuesOf('timeZone').map(toCity), ...others];
  return [...new Map(all.map((city) => [city.name, city])).values()].sort((a, b) =>
    a.name.localeCompare(b.name),
  );
}

/** Matches a name or a zone, ignoring case and accents. Names that start with the query come first. */
export function searchCities(cities: City[], query: string): City[] {
  const normalizeForSearch = (text: string) =>
    text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('_', ' ').toLowerCase();
  const normalizedQuery = normalizeForSearch(query.trim());
  const scorePrefixMatch = (city: City) => Number(normalizeForSearch(city.name).startsWith(normalizedQuery));
  const found = cities.filter(
    (city) => normalizedQuery && normalizeForSearch(`${city.name} ${city.zone}`).includes(normalizedQuery),
  );
  return found.sort((a, b) => scorePrefixMatch(b) - scorePrefixMatch(a));
}

/** Returns the minutes since 1970, shifted by the zone's offset from UTC. */
function getWallClockMinutes(now: Date, timeZone?: string): number {
  const name = now.toLocaleString('en', { timeZone, timeZoneName: 'longOffset' });
  const [, sign = '+', hours = 0, minutes = 0] = name.match(/GMT([+-])(\d\d):(\d\d)/) ?? [];
  return Math.floor(now.getTime() / 60_000) + Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
}

export function getZoneTime(zone: string, now: Date): ZoneTime {
  const zoneMinutes = getWallClockMinutes(now, zone);
  const localMinutes = getWallClockMinutes(now);
  const offsetMinutes = Math.abs(zoneMinutes - localMinutes);
  const days = Math.floor(zoneMinutes / 1440) - Math.floor(localMinutes / 1440);
  const day = new Intl.RelativeTimeFormat(undefined, { numeric: 'auto' }).format(days, 'day');
  const suffix = offsetMinutes % 60 ? `:${String(offsetMinutes % 60).padStart(2, '0')}` : ' h';
  return {
    hour: Math.floor(zoneMinutes / 60) % 24,
    minute: zoneMinutes % 60,
    time: now.toLocaleTimeString(undefined, { timeZone: zone, timeStyle: 'short' }),
    day: day.replace(/^./, (letter) => letter.toLocaleUpperCase()),
    offset: `${zoneMinutes < localMinutes ? '−' : '+'}${Math.floor(offsetMinutes / 60)}${suffix}`,
  };
}
