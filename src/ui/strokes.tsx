import type { JSX } from 'preact';
import './base.ts';

const tile = (x: number, y: number): string =>
  `M${x + 2} ${y}h3a2 2 0 0 1 2 2v3a2 2 0 0 1-2 2h-3a2 2 0 0 1-2-2v-3a2 2 0 0 1 2-2Z`;

/** The icons of the first paint. Code that loads at boot draws these with `Strokes`, as `Icon` brings them all. */
export const BOOT_ICONS = {
  alert:
    'M10.3 4.5 2.9 17.5a2 2 0 0 0 1.7 3h14.8a2 2 0 0 0 1.7-3l-7.4-13a2 2 0 0 0-3.4 0ZM12 9.5v4m0 3.5h.01',
  bag: 'M5.5 8h13l1 10.5a2 2 0 0 1-2 2h-11a2 2 0 0 1-2-2ZM9 11V6.5a3 3 0 0 1 6 0V11',
  moon: 'M20 14.5A8.5 8.5 0 1 1 9.5 4 7.5 7.5 0 0 0 20 14.5Z',
  more: 'M5 11a1 1 0 1 0 .01 0M12 11a1 1 0 1 0 .01 0M19 11a1 1 0 1 0 .01 0',
  plus: 'M12 5v14M5 12h14',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14Zm5 12 4.5 4.5',
  sun: 'M12 8a4 4 0 1 0 .01 0M12 2.5v2m0 15v2M2.5 12h2m15 0h2M5.3 5.3l1.4 1.4m10.6 10.6 1.4 1.4m-13.4 0 1.4-1.4M17.3 6.7l1.4-1.4',
  widgets: tile(3.5, 3.5) + tile(13.5, 3.5) + tile(3.5, 13.5) + tile(13.5, 13.5),
};

/** Draws a path on a 24 px grid, such as an icon that only one feature uses. */
export function Strokes({ path, size = 18 }: { path: string; size?: number }): JSX.Element {
  return (
    <svg
      class="ds-icon"
      width={size}
      height={size}
      viewBox="0 0 24 24"
      fill="none"
      stroke="currentColor"
      stroke-width="1.9"
      stroke-linecap="round"
      stroke-linejoin="round"
      aria-hidden="true"
    >
      <path d={path} />
    </svg>
  );
}
