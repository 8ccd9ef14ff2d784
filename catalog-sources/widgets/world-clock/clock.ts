import { type City, getZoneTime } from './zones.ts';

const NUMERALS = Array.from({ length: 12 }, (_, index) => {
  const angle = ((index + 1) * Math.PI) / 6;
  return `<text x="${(38 * Math.sin(angle)).toFixed(1)}" y="${(4.5 - 38 * Math.cos(angle)).toFixed(1)}">${index + 1}</text>`;
}).join('');

/** `data-fit` is the smallest card on which the faces have room for their names. Smaller ones show a list. */
export function drawClocks(list: HTMLElement, cities: City[], now: Date): void {
  const longest = Math.max(0, ...cities.map(({ name }) => name.length));
  const fitsSmall = cities.length <= 4 && longest <= (cities.length === 1 ? 18 : 10);
  const fitsMedium = cities.length <= 4 && longest * cities.length <= 44;
  list.dataset.fit = fitsSmall ? 'small' : fitsMedium ? 'medium' : 'large';
  list.replaceChildren(...cities.map((city) => drawClock(city, now)));
}

function drawClock({ name, zone }: City, now: Date): HTMLElement {
  const { hour, minute, time, day, offset } = getZoneTime(zone, now);
  const item = document.createElement('li');
  item.innerHTML = `
    <svg viewBox="-50 -50 100 100" class="${hour >= 6 && hour < 18 ? 'day' : 'night'}" aria-hidden="true">
      <circle class="dial" r="49.5"/>${NUMERALS}
      <path d="M0 0V-22" stroke-width="5" transform="rotate(${hour * 30 + minute / 2})"/>
      <path d="M0 0V-36" stroke-width="3.4" transform="rotate(${minute * 6})"/>
      <circle class="pin" r="3.6"/>
    </svg>
    <b dir="auto"></b><time dir="auto">${time}</time><small><span>${day}</span> <span dir="ltr">${offset}</span></small>`;
  item.querySelector('b')?.append(name);
  item.title = `${name}, ${time}`;
  return item;
}
