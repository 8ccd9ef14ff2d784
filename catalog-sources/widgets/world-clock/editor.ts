import { type City, knownCities, searchCities } from './zones.ts';

/** Draws the list of chosen cities and the search that adds to it. Returns its redraw. */
export function addEditor(parent: Element, chosen: () => City[], save: (cities: City[]) => void): () => void {
  const form = parent.appendChild(document.createElement('form'));
  form.innerHTML = `
    <input type="search" aria-label="Add a city" placeholder="Add a city or time zone" autocomplete="off">
    <p role="status"></p>
    <div class="rows"></div>`;
  const search = form.querySelector('input') as HTMLInputElement;
  const known = knownCities();
  const without = (city: City) => chosen().filter(({ name }) => name !== city.name);
  const matches = () => searchCities(known, search.value).slice(0, 8);

  function change(cities: City[]): void {
    search.value = '';
    save(cities);
    search.focus();
  }

  function row(city: City, actions: [sign: string, label: string, result: () => City[]][]): HTMLElement {
    const line = document.createElement('div');
    line.appendChild(document.createElement('b')).append(city.name);
    line.appendChild(document.createElement('small')).append(city.zone.replaceAll('_', ' '));
    for (const [sign, label, result] of actions) {
      const button = line.appendChild(document.createElement('button'));
      Object.assign(button, { type: 'button', textContent: sign, onclick: () => change(result()) });
      button.setAttribute('aria-label', label);
    }
    return line;
  }

  const foundRow = (city: City) => row(city, [['+', `Add ${city.name}`, () => [...without(city), city]]]);
  const chosenRow = (city: City) =>
    row(city, [
      ['↑', `Show ${city.name} first`, () => [city, ...without(city)]],
      ['×', `Remove ${city.name}`, () => without(city)],
    ]);

  function draw(): void {
    const searching = search.value.trim() !== '';
    const rows = searching ? matches().map(foundRow) : chosen().map(chosenRow);
    form.querySelector('.rows')?.replaceChildren(...rows);
    form
      .querySelector('p')
      ?.replaceChildren(searching && !rows.length ? 'No match. Try a large city nearby.' : '');
  }

  search.oninput = draw;
  form.onsubmit = (event) => {
    event.preventDefault();
    const [best] = matches();
    if (best) change([...without(best), best]);
  };
  return draw;
}
