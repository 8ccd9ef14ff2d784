import type { Forecast, Place } from './open-meteo.ts';
import type { Store } from './storage.ts';

interface Weather {
  place: Place;
  forecast?: Forecast;
  fetchedAt?: number;
}

/** A list, because an object could be merged into one device's name with another's coordinates. */
type StoredPlace = [name: string, region: string, latitude: number, longitude: number];

/** A forecast is kept under its own place's key, so a refresh on a stale device cannot undo the user's choice. */
const getForecastKey = ({ latitude, longitude }: Place) => `forecast:${latitude},${longitude}`;

/** Returns the chosen place, with its last forecast if there is one. */
export function readWeather(store: Store): Weather | undefined {
  const chosen = store.get<{ place: StoredPlace }>('place')?.place;
  // Version 1.0.0 kept both under one key, which is read until the user chooses another place.
  const base: Weather | undefined = chosen
    ? { place: { name: chosen[0], region: chosen[1], latitude: chosen[2], longitude: chosen[3] } }
    : store.get<Weather>('weather');
  return base && { ...base, ...store.get<Omit<Weather, 'place'>>(getForecastKey(base.place)) };
}

export function savePlace(store: Store, { name, region, latitude, longitude }: Place): void {
  const place: StoredPlace = [name, region, latitude, longitude];
  if (!store.set('place', { place })) return;
  store.remove('weather');
  for (const id of store.list('forecast:').keys()) store.remove(`forecast:${id}`);
}

export function saveForecast(store: Store, place: Place, forecast: Forecast): void {
  store.set(getForecastKey(place), { forecast, fetchedAt: Date.now() });
}
