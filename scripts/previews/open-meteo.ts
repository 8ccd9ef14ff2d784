import type { Page } from 'playwright-core';

const HOUR_SECONDS = 3600;

export const LISBON = { name: 'Lisbon', latitude: 38.72509, longitude: -9.1498 };

/** Returns a response as Open-Meteo documents it, with made-up weather and only the requested variables. */
export function createOpenMeteoResponse(
  { pathname, searchParams: query }: URL,
  now: number,
): { status: number; json: object } {
  if (pathname === '/v1/search') {
    const results = [
      { ...LISBON, admin1: 'Lisbon', country: 'Portugal' },
      { name: 'Lisbon', latitude: 44.03146, longitude: -70.1045, admin1: 'Maine', country: 'United States' },
    ];
    const found = 'lisbon'.startsWith(String(query.get('name')).toLowerCase());
    return { status: 200, json: found ? { results } : { generationtime_ms: 0.4 } };
  }
  if (pathname !== '/v1/forecast' || !query.has('latitude') || !query.has('longitude')) {
    return { status: 400, json: { error: true, reason: 'Latitude and longitude are required' } };
  }

  const roundDown = (step: number) => Math.floor(now / 1000 / step) * step;
  const listTimes = (step: number, length: number) =>
    Array.from({ length }, (_, index) => roundDown(step) + index * step);
  const formatTime = (time: number) =>
    query.get('timeformat') === 'unixtime' ? time : new Date(time * 1000).toISOString().slice(0, 16);
  const values: Record<string, (index: number, time: number) => number | undefined> = {
    temperature_2m: (index) => 22 + Math.round(30 * Math.sin(index / 3)) / 10,
    weather_code: (index) => [2, 0, 0, 2, 61, 3, 0][index % 7],
    is_day: (_, time) =>
      Number(
        time % (24 * HOUR_SECONDS) >= 6 * HOUR_SECONDS && time % (24 * HOUR_SECONDS) < 20 * HOUR_SECONDS,
      ),
    temperature_2m_min: (index) => [16, 17, 19, 16, 14, 15, 16][index],
    temperature_2m_max: (index) => [25, 27, 29, 24, 20, 22, 25][index],
  };
  function createTable(name: string, times: number[]): [string, unknown[]][] {
    const columns = query.get(name)?.split(',') ?? [];
    return [
      ['time', times.map(formatTime)],
      ...columns.map((column): [string, unknown[]] => [
        column,
        times.map((time, index) => values[column]?.(index, time)),
      ]),
    ];
  }
  const json = {
    timezone: 'GMT',
    utc_offset_seconds: 0,
    current: Object.fromEntries(
      createTable('current', listTimes(900, 1)).map(([name, [value]]) => [name, value]),
    ),
    hourly: Object.fromEntries(
      createTable('hourly', listTimes(HOUR_SECONDS, Number(query.get('forecast_hours') ?? 168))),
    ),
    daily: Object.fromEntries(createTable('daily', listTimes(24 * HOUR_SECONDS, 7))),
  };
  return { status: 200, json };
}

export const OPEN_METEO_URL = /^https:\/\/(geocoding-)?api\.open-meteo\.com\//;

/** Intercepts the page's requests to Open-Meteo, so that none leaves the machine. */
export async function mockOpenMeteo(page: Page, now: number): Promise<void> {
  await page.route(OPEN_METEO_URL, (route) =>
    route.fulfill({
      ...createOpenMeteoResponse(new URL(route.request().url()), now),
      headers: { 'Access-Control-Allow-Origin': '*' },
    }),
  );
}
