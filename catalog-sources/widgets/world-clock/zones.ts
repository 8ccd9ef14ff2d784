export interface City {
  name: string;
  /** An IANA time zone. */
  zone: string;
}

interface Reading {
  hour: number;
  minute: number;
  /** In the user's own notation. */
  time: string;
  /** `Today`, `Tomorrow` or `Yesterday`, in the user's language. */
  day: string;
  /** How far it is ahead of the user's own time, such as `+5:30`. */
  offset: string;
}

/** Cities that have no zone of their own, or whose zone goes by an older name. */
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

const cityOf = (zone: string): City => ({ name: zone.replace(/.*\//, '').replaceAll('_', ' '), zone });

export const DEFAULT_CITIES = ['America/New_York', 'Europe/London', 'Asia/Tokyo', 'Australia/Sydney'].map(
  cityOf,
);

export function knownCities(): City[] {
  const others = Object.entries(OTHER_CITIES).flatMap(([zone, names]) =>
    names.map((name) => ({ name, zone })),
  );
  const all = [...Intl.supportedValuesOf('timeZone').map(cityOf), ...others];
  return [...new Map(all.map((city) => [city.name, city])).values()].sort((a, b) =>
    a.name.localeCompare(b.name),
  );
}

/** Matches a name or a zone, whatever the case and accents. Names that start with the query come first. */
export function searchCities(cities: City[], query: string): City[] {
  const plain = (text: string) =>
    text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('_', ' ').toLowerCase();
  const wanted = plain(query.trim());
  const starts = (city: City) => Number(plain(city.name).startsWith(wanted));
  const found = cities.filter((city) => wanted && plain(`${city.name} ${city.zone}`).includes(wanted));
  return found.sort((a, b) => starts(b) - starts(a));
}

/** Minutes since 1970, as a wall clock in that zone shows them. */
function wallMinutes(now: Date, timeZone?: string): number {
  const name = now.toLocaleString('en', { timeZone, timeZoneName: 'longOffset' });
  const [, sign = '+', hours = 0, minutes = 0] = name.match(/GMT([+-])(\d\d):(\d\d)/) ?? [];
  return Math.floor(now.getTime() / 60_000) + Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
}

export function read(zone: string, now: Date): Reading {
  const there = wallMinutes(now, zone);
  const here = wallMinutes(now);
  const gap = Math.abs(there - here);
  const days = Math.floor(there / 1440) - Math.floor(here / 1440);
  const day = new Intl.RelativeTimeFormat(undefined, { numeric: 'auto' }).format(days, 'day');
  const rest = gap % 60 ? `:${String(gap % 60).padStart(2, '0')}` : ' h';
  return {
    hour: Math.floor(there / 60) % 24,
    minute: there % 60,
    time: now.toLocaleTimeString(undefined, { timeZone: zone, timeStyle: 'short' }),
    day: day.replace(/^./, (letter) => letter.toLocaleUpperCase()),
    offset: `${there < here ? '−' : '+'}${Math.floor(gap / 60)}${rest}`,
  };
}
