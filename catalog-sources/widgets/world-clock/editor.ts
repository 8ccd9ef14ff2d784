import type { CityList } from './cities.ts';
import { listKnownCities, searchCities } from './search.ts';
import { type City, formatUtcOffset, getUtcOffsetMinutes } from './zones.ts';

/** Russia has eleven zones, and a search for it shows them all. */
const MAX_MATCHES = 12;

/** The name of a fixed zone such as Etc/GMT+8 is left out, because its sign is the opposite of the offset's. */
function describeZone(zone: string): string {
  if (!/^(?!Etc).+\//.test(zone)) return 'No daylight saving';
  return `${zone.replaceAll('_', ' ')} · ${formatUtcOffset(getUtcOffsetMinutes(new Date(), zone))}`;
}

/** Adds the list of selected cities and a search field for adding more. Returns a function that draws them. */
export function addEditor(parent: Element, cities: CityList, onChange: () => void): () => void {
  const form = parent.appendChild(document.createElement('form'));
  form.innerHTML = `
    <input type="search" aria-label="Add a city" placeholder="Add a city, country or time zone" autocomplete="off" dir="auto">
    <p role="status" dir="auto"></p>
    <div class="rows"></div>`;
  const search = form.querySelector('input') as HTMLInputElement;
  const known = listKnownCities();
  const findMatches = () => searchCities(known, search.value).slice(0, MAX_MATCHES);

  function change(edit: () => void): void {
    search.value = '';
    edit();
    onChange();
    search.focus();
  }

  function createRow(city: City, actions: [symbol: string, label: string, edit: () => void][]): HTMLElement {
    const row = document.createElement('div');
    row.appendChild(document.createElement('b')).append(city.name);
    row.appendChild(document.createElement('small')).append(describeZone(city.zone));
    for (const [symbol, label, edit] of actions) {
      const button = row.appendChild(document.createElement('button'));
      Object.assign(button, { type: 'button', textContent: symbol, onclick: () => change(edit) });
      button.setAttribute('aria-label', label);
    }
    return row;
  }

  const createMatchRow = (city: City) =>
    createRow(city, [['+', `Add ${city.name}`, () => cities.put(city, 'last')]]);
  const createSelectedRow = (city: City) =>
    createRow(city, [
      ['↑', `Show ${city.name} first`, () => cities.put(city, 'first')],
      ['×', `Remove ${city.name}`, () => cities.remove(city)],
    ]);

  function draw(): void {
    const searching = search.value.trim() !== '';
    const rows = searching ? findMatches().map(createMatchRow) : cities.read().map(createSelectedRow);
    form.querySelector('.rows')?.replaceChildren(...rows);
    form
      .querySelector('p')
      ?.replaceChildren(searching && !rows.length ? 'No match. Try a large city nearby.' : '');
  }

  search.oninput = draw;
  form.onsubmit = (event) => {
    event.preventDefault();
    const [best] = findMatches();
    if (best) change(() => cities.put(best, 'last'));
  };
  return draw;
}
