import type { Store } from './storage.ts';
import { type City, DEFAULT_CITIES } from './zones.ts';

export interface CityList {
  read(): City[];
  /** Adds a city, or moves it if it is there already. */
  put(city: City, end: 'first' | 'last'): void;
  remove(city: City): void;
}

type RankedCity = City & { rank: number };

/** A city that two devices add has the same key on both, so it is listed once. */
const getId = ({ zone, name }: City) => `${zone}:${name}`;

/**
 * Each change is stored under its city's key, on top of a list that is never written: the defaults, or the
 * list that version 1.0.0 saved. An empty value hides a city of that list.
 */
export function createCityList(store: Store): CityList {
  const readBase = () => store.get<{ list: City[] }>('cities')?.list ?? DEFAULT_CITIES;

  function readRanked(): RankedCity[] {
    const base = readBase().map((city, rank) => [getId(city), { ...city, rank }] as const);
    return [...new Map<string, Partial<RankedCity>>([...base, ...store.list<RankedCity>('city:')]).values()]
      .filter((city): city is RankedCity => city.zone !== undefined)
      .sort((a, b) => a.rank - b.rank || (getId(a) < getId(b) ? -1 : 1));
  }

  return {
    read: () => readRanked().map(({ name, zone }) => ({ name, zone })),
    put({ name, zone }, end) {
      const ranks = readRanked().map(({ rank }) => rank);
      const rank = end === 'first' ? Math.min(0, ...ranks) - 1 : Math.max(0, ...ranks) + 1;
      store.set(`city:${getId({ name, zone })}`, { name, zone, rank });
    },
    remove(city) {
      const key = `city:${getId(city)}`;
      if (readBase().some((other) => getId(other) === getId(city))) store.set(key, {});
      else store.remove(key);
    },
  };
}
