import { conditionOf, iconMarkup } from './conditions.ts';
import type { Day, Forecast, Hour } from './open-meteo.ts';

const HOUR = 3_600_000;

/** What a forecast says of a moment. One that was kept offline moves on through its own hours, until they run out. */
export function outlookAt(forecast: Forecast, time: number): Forecast | undefined {
  const latest = forecast.hours.findLast((hour) => hour.time <= time && hour.time > forecast.now.time);
  const now = latest ?? forecast.now;
  if (time - now.time > 3 * HOUR) return undefined;
  return {
    ...forecast,
    now,
    hours: forecast.hours.filter((hour) => hour.time > time).slice(0, 6),
    days: forecast.days.filter((day) => day.time + 24 * HOUR > time).slice(0, 5),
  };
}

/** Holds only numbers and words of our own: nothing that the API sent as text. */
export function outlookMarkup(
  { now, hours, days, timeZone }: Forecast,
  inUnit: (celsius: number) => number,
): string {
  const degrees = (celsius: number) => `${(Math.round(inUnit(celsius)) || 0).toLocaleString()}°`;
  const when = (time: number, options: Intl.DateTimeFormatOptions) =>
    new Date(time).toLocaleString(undefined, { ...options, timeZone });
  const coldest = Math.min(...days.map(({ low }) => low));
  const span = Math.max(...days.map(({ high }) => high)) - coldest || 1;
  const along = (celsius: number) => `${((celsius - coldest) / span) * 100}%`;

  const hourItem = ({ time, code, isDay, temperature }: Hour) =>
    `<li><time>${when(time, { hour: 'numeric' })}</time>${iconMarkup(code, isDay)}<b>${degrees(temperature)}</b></li>`;
  // Named by its noon, which no change to or from summer time can move into another day.
  const dayItem = ({ time, code, low, high }: Day) => `
    <li><time>${when(time + 12 * HOUR, { weekday: 'short' })}</time>${iconMarkup(code, true)}
    <span>${degrees(low)}</span><i style="--low: ${along(low)}; --high: ${along(high)}"></i><b>${degrees(high)}</b></li>`;

  return `
    <p class="temperature">${degrees(now.temperature)}</p>
    <p class="summary">
      <span aria-hidden="true">${iconMarkup(now.code, now.isDay)}</span>
      <b>${conditionOf(now.code).name}</b>
      <span>${days[0] ? `H ${degrees(days[0].high)} L ${degrees(days[0].low)}` : ''}</span>
    </p>
    <ol class="hours" aria-label="Next hours">${hours.map(hourItem).join('')}</ol>
    <ol class="days" aria-label="Next days">${days.map(dayItem).join('')}</ol>`;
}
