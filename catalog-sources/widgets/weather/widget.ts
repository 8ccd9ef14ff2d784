import type { PortableMount } from 'deskshop';
import { getCondition, usesFahrenheit } from './conditions.ts';
import { fetchForecast, type Place } from './open-meteo.ts';
import { getOutlook, renderOutlook } from './outlook.ts';
import { readWeather, saveForecast, savePlace } from './saved.ts';
import { SEARCH_MARKUP, setUpSearch } from './search.ts';
import { openStore } from './storage.ts';

/** Open-Meteo's current conditions change every quarter of an hour. */
const MAX_FORECAST_AGE_MS = 15 * 60_000;

const MARKUP = `
<div class="face">
  <button class="place" title="Change the place" dir="auto"></button>
  <div class="outlook"></div>
  <p class="problem"><span role="status" dir="auto"></span> <button>Retry</button></p>
  <p class="credit" dir="ltr">
    <a href="https://open-meteo.com/" target="_blank" rel="noopener"><span>Weather data by </span>Open-Meteo.com</a> ·
    <a href="https://creativecommons.org/licenses/by/4.0/" target="_blank" rel="noopener">CC BY 4.0</a>
  </p>
</div>
${SEARCH_MARKUP}`;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-weather';
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLElement;
  let controller = new AbortController();
  let searching = false;
  let problem = '';

  const store = openStore(ctx);
  const readStored = () => readWeather(store);
  const toUserUnit = (celsius: number) =>
    usesFahrenheit(ctx.settings?.get().unit, navigator.language) ? celsius * 1.8 + 32 : celsius;

  function draw(): void {
    const { place, forecast, fetchedAt = 0 } = readStored() ?? {};
    const outlook = forecast && getOutlook(forecast, Date.now());
    find('form').hidden = place !== undefined && !searching;
    find('.face').hidden = !find('form').hidden;
    find('[type=reset]').hidden = !place;
    find('.place').textContent = place?.name ?? '';
    find('.outlook').innerHTML = outlook ? renderOutlook(outlook, toUserUnit) : '';
    root.dataset.sky = outlook?.now.isDay === false ? 'night' : getCondition(outlook?.now.code ?? 0).sky;

    const asOf = new Date(fetchedAt).toLocaleString(undefined, {
      weekday: 'short',
      hour: 'numeric',
      minute: '2-digit',
    });
    find('.problem').hidden = outlook !== undefined && !problem;
    find('.problem span').textContent = problem ? `${problem}${outlook ? ` As of ${asOf}` : ''}` : 'Loading…';
    find('.problem button').hidden = !problem;
  }

  function sendTemperature(): void {
    const now = readStored()?.forecast?.now;
    if (now) ctx.ports?.emit('temperature', Math.round(toUserUnit(now.temperature) * 10) / 10);
  }

  async function load(): Promise<void> {
    const place = readStored()?.place;
    if (!place) return;
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    try {
      const forecast = await fetchForecast(place, signal);
      if (signal.aborted || JSON.stringify(readStored()?.place) !== JSON.stringify(place)) return;
      problem = '';
      saveForecast(store, place, forecast);
      sendTemperature();
    } catch (error) {
      if (signal.aborted) return;
      problem = (error as Error).message;
    }
    draw();
  }

  function loadIfVisible(): void {
    if (!document.hidden) void load();
  }

  function refreshIfStale(): void {
    if (ctx.visible?.get() === false) return;
    draw();
    if (problem || Date.now() - (readStored()?.fetchedAt ?? 0) >= MAX_FORECAST_AGE_MS) void load();
  }

  function selectPlace(place?: Place): void {
    searching = false;
    if (place) {
      problem = '';
      savePlace(store, place);
    }
    refreshIfStale();
    find('.place').focus();
  }

  find('.place').onclick = () => {
    searching = true;
    draw();
    find('input').focus();
  };
  find('.problem button').onclick = load;
  window.addEventListener('online', refreshIfStale);

  const interval = ctx.onRefresh ? undefined : setInterval(loadIfVisible, MAX_FORECAST_AGE_MS);
  const teardowns = [
    setUpSearch(find('form') as HTMLFormElement, selectPlace),
    ctx.onRefresh?.(load),
    ctx.visible?.onChange(refreshIfStale),
    ctx.settings?.onChange(draw),
    ctx.storage.onChange?.((key) => {
      problem = '';
      draw();
      // A place that was chosen on another device may arrive without a forecast.
      if (key === 'place') refreshIfStale();
    }),
    ctx.ports?.onWire(sendTemperature),
  ];
  draw();
  refreshIfStale();

  return () => {
    controller.abort();
    window.removeEventListener('online', refreshIfStale);
    clearInterval(interval);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/weather'] = mount;
