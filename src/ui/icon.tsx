import type { JSX } from 'preact';
import { CORE_PATHS, CoreIcon } from './core-icon.tsx';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18Z';

/** SVG path data, drawn as strokes on a 24 px grid. */
const PATHS = {
  ...CORE_PATHS,
  archive: 'M3.5 4.5h17v4h-17Zm1.5 4v9a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2v-9m-9 4h4',
  back: 'm14.5 5-7 7 7 7',
  bell: 'M4.5 17 6 14.5v-5a6 6 0 0 1 12 0v5l1.5 2.5ZM10 20.5h4',
  check: 'm5 12.5 4.5 4.5L19 7',
  clock: `${RING}m0 4.5V12l3 2`,
  contrast: `${RING}m0 0v18m0-13h7.5M12 12h9m-9 4h7.5`,
  copy: 'M11 9h7a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-7a2 2 0 0 1 2-2Zm4-3.5A1.5 1.5 0 0 0 13.5 4H6a2 2 0 0 0-2 2v7.5A1.5 1.5 0 0 0 5.5 15',
  down: 'M12 5v14m-6-6 6 6 6-6',
  download: 'M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 20h14',
  exchange: 'M4 8h16m-4-4 4 4-4 4m4 4H4m4-4-4 4 4 4',
  external: 'M14 4h6v6m0-6-9 9m7 1v4a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V8a2 2 0 0 1 2-2h4',
  globe: `${RING}M3 12h18m-9-9c-5 5-5 13 0 18 5-5 5-13 0-18`,
  info: `${RING}m0 8.5V16m0-8h.01`,
  list: 'm3.5 7 2 2L9 5.5m-5.5 11 2 2L9 15m4-7.5h7.5M13 17h7.5',
  moon: 'M20 14.5A8.5 8.5 0 1 1 9.5 4 7.5 7.5 0 0 0 20 14.5Z',
  refresh: 'M19.5 14.5a8 8 0 1 1-1.5-8L20 9m0-5v5h-5',
  resize: 'M14 4h6v6m0-6-6 6m-4 10H4v-6m0 6 6-6',
  settings: 'M4 7h9m5 0h2M4 17h2m5 0h9M15.5 4.5a2.5 2.5 0 1 0 .01 0m-7.01 10a2.5 2.5 0 1 0 .01 0',
  shield: 'm12 3 7.5 3v5.5c0 4.5-3 8-7.5 9.5-4.5-1.5-7.5-5-7.5-9.5V6Z',
  sparkle: 'M10 5l1.9 5.1L17 12l-5.1 1.9L10 19l-1.9-5.1L3 12l5.1-1.9Zm8.5-2v4m-2-2h4m-2 12v4m-2-2h4',
  sun: 'M12 8a4 4 0 1 0 .01 0M12 2.5v2m0 15v2M2.5 12h2m15 0h2M5.3 5.3l1.4 1.4m10.6 10.6 1.4 1.4m-13.4 0 1.4-1.4M17.3 6.7l1.4-1.4',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13m-8 4v5m4-5v5',
  up: 'M12 19V5m-6 6 6-6 6 6',
  upload: 'M12 15V4M7.5 8.5 12 4l4.5 4.5M5 20h14',
};

export type IconName = keyof typeof PATHS;

/** `path` is for an icon that only one feature uses. */
type IconProps = ({ name: IconName } | { path: string }) & { size?: number };

/** An icon is decorative, so the element around it must supply the accessible name. */
export function Icon({ size, ...icon }: IconProps): JSX.Element {
  return <CoreIcon path={'name' in icon ? PATHS[icon.name] : icon.path} size={size} />;
}
