import type { JSX } from 'preact';
import './base.ts';

const createSquarePath = (x: number, y: number): string =>
  `M${x + 2} ${y}h3a2 2 0 0 1 2 2v3a2 2 0 0 1-2 2h-3a2 2 0 0 1-2-2v-3a2 2 0 0 1 2-2Z`;

/** The icons that a first visit shows, as SVG path data that is drawn as strokes on a 24 px grid. */
export const CORE_PATHS = {
  alert:
    'M10.3 4.5 2.9 17.5a2 2 0 0 0 1.7 3h14.8a2 2 0 0 0 1.7-3l-7.4-13a2 2 0 0 0-3.4 0ZM12 9.5v4m0 3.5h.01',
  bag: 'M5.5 8h13l1 10.5a2 2 0 0 1-2 2h-11a2 2 0 0 1-2-2ZM9 11V6.5a3 3 0 0 1 6 0V11',
  close: 'm6 6 12 12M18 6 6 18',
  forward: 'm9.5 5 7 7-7 7',
  gear: 'M10 3h4l.6 2.7 1.6.9 2.6-.8 2 3.4-2 1.9v1.8l2 1.9-2 3.4-2.6-.8-1.6.9L14 21h-4l-.6-2.7-1.6-.9-2.6.8-2-3.4 2-1.9v-1.8l-2-1.9 2-3.4 2.6.8 1.6-.9Zm2 6.2a2.8 2.8 0 1 0 .01 0',
  more: 'M5 11a1 1 0 1 0 .01 0M12 11a1 1 0 1 0 .01 0M19 11a1 1 0 1 0 .01 0',
  plus: 'M12 5v14M5 12h14',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14Zm5 12 4.5 4.5',
  widgets:
    createSquarePath(3.5, 3.5) +
    createSquarePath(13.5, 3.5) +
    createSquarePath(3.5, 13.5) +
    createSquarePath(13.5, 13.5),
};

type CoreIconProps = ({ name: keyof typeof CORE_PATHS } | { path: string }) & { size?: number };

/** `Icon` for the code that every visit loads, which leaves out the other icons' data. */
export function CoreIcon({ size = 18, ...icon }: CoreIconProps): JSX.Element {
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
      <path d={'name' in icon ? CORE_PATHS[icon.name] : icon.path} />
    </svg>
  );
}
