import type { PortableMount } from 'deskshop';
import { conditionOf, usesFahrenheit } from './conditions.ts';
import { type Forecast, fetchForecast, type Place } from './open-meteo.ts';
import { outlookAt, outlookMarkup } from './outlook.ts';
import { runSearch, SEARCH_MARKUP } from './search.ts';

/** The place and its last forecast share a key, so that one is never shown under the other's name. */
interface Saved {
  version: 1;
  place: Place;
  forecast?: Forecast;
  fetchedAt?: number;
}

/** Open-Meteo's current conditions change every quarter of an hour. */
const FRESH_FOR = 15 * 60_000;

const MARKUP = `
<div class="face">
  <button class="place" title="Change the place" dir="auto"></button>
  <div class="outlook"></div>
  <p class="problem"><span role="status"></span> <button>Retry</button></p>
  <a href="https://open-meteo.com/" target="_blank" rel="noopener"><span>Weather data by </span>Open-Meteo.com</a>
</div>
${SEARCH_MARKUP}`;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-weather';
  root.innerHTML = MARKUP;
  const part = (selector: string) => root.querySelector(selector) as HTMLElement;
  let request = new AbortController();
  let searching = false;
  let problem = '';

  const saved = () => ctx.storage.get<Saved>('weather');
  const inUnit = (celsius: number) =>
    usesFahrenheit(ctx.settings?.get().unit, navigator.language) ? celsius * 1.8 + 32 : celsius;

  function draw(): void {
    const { place, forecast, fetchedAt = 0 } = saved() ?? {};
    const outlook = forecast && outlookAt(forecast, Date.now());
    part('form').hidden = place !== undefined && !searching;
    part('.face').hidden = !part('form').hidden;
    part('[type=reset]').hidden = !place;
    part('.place').textContent = place?.name ?? '';
    part('.outlook').innerHTML = outlook ? outlookMarkup(outlook, inUnit) : '';
    root.dataset.sky = outlook?.now.isDay === false ? 'night' : conditionOf(outlook?.now.code ?? 0).sky;

    const asOf = new Date(fetchedAt).toLocaleString(undefined, {
      weekday: 'short',
      hour: 'numeric',
      minute: '2-digit',
    });
    part('.problem').hidden = outlook !== undefined && !problem;
    part('.problem span').textContent = problem ? `${problem}${outlook ? ` As of ${asOf}` : ''}` : 'Loading…';
    part('.problem button').hidden = !problem;
  }

  function sendTemperature(): void {
    const now = saved()?.forecast?.now;
    if (now) ctx.ports?.emit('temperature', Math.round(inUnit(now.temperature) * 10) / 10);
  }

  async function load(): Promise<void> {
    const place = saved()?.place;
    if (!place) return;
    request.abort();
    request = new AbortController();
    const { signal } = request;
    try {
      const forecast = await fetchForecast(place, signal);
      if (signal.aborted || JSON.stringify(saved()?.place) !== JSON.stringify(place)) return;
      problem = '';
      ctx.storage.set('weather', { version: 1, place, forecast, fetchedAt: Date.now() });
      sendTemperature();
    } catch (error) {
      if (signal.aborted) return;
      problem = (error as Error).message;
    }
    draw();
  }

  function catchUp(): void {
    if (ctx.visible?.get() === false) return;
    draw();
    if (problem || Date.now() - (saved()?.fetchedAt ?? 0) >= FRESH_FOR) void load();
  }

  function choose(place?: Place): void {
    searching = false;
    if (place) {
      problem = '';
      ctx.storage.set('weather', { version: 1, place });
    }
    catchUp();
    part('.place').focus();
  }

  part('.place').onclick = () => {
    searching = true;
    draw();
    part('input').focus();
  };
  part('.problem button').onclick = load;
  window.addEventListener('online', catchUp);

  const interval = ctx.onRefresh ? undefined : setInterval(() => document.hidden || load(), FRESH_FOR);
  const stops = [
    runSearch(part('form') as HTMLFormElement, choose),
    ctx.onRefresh?.(load),
    ctx.visible?.onChange(catchUp),
    ctx.settings?.onChange(draw),
    ctx.storage.onChange?.(() => {
      problem = '';
      draw();
    }),
    ctx.ports?.onWire(sendTemperature),
  ];
  draw();
  catchUp();

  return () => {
    request.abort();
    window.removeEventListener('online', catchUp);
    clearInterval(interval);
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/weather'] = mount;
