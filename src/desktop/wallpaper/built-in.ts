import type { ThemeMode } from '../../sdk/theme.ts';

/** The sky's top and bottom, then the colour of each shape, from the back. */
type Palette = [top: string, bottom: string, ...shapes: string[]];

interface BuiltInWallpaper extends Record<ThemeMode, Palette> {
  id: string;
  name: string;
  /** The upper edge of each shape, as path data from left to right on a canvas of 1600 by 1000. */
  edges: string[];
}

/** The default wallpaper is not listed: it is drawn by `desktop.css`, so that a first visit loads nothing for it. */
export const BUILT_IN_WALLPAPERS: BuiltInWallpaper[] = [
  {
    id: 'dunes',
    name: 'Dunes',
    edges: [
      'M0 700C260 560 480 600 760 690S1300 560 1600 620',
      'M0 760C300 860 560 640 900 720S1380 820 1600 720',
      'M0 880C240 740 520 780 820 870S1340 900 1600 820',
      'M0 930C400 1000 760 900 1100 890S1460 930 1600 960',
    ],
    light: ['#fde9d4', '#fbd0b0', '#f6bb8e', '#eda173', '#dc8459', '#c26845'],
    dark: ['#17122b', '#5a2f45', '#6b3a45', '#522c3c', '#3a2032', '#231525'],
  },
  {
    id: 'tide',
    name: 'Tide',
    edges: [
      'M0 640Q200 580 400 640T800 640 1200 640 1600 640',
      'M0 720Q130 780 330 730T760 730 1190 730 1620 730',
      'M0 830Q260 750 520 820T1040 830 1600 810',
      'M0 900Q220 970 500 915T1080 915 1600 930',
    ],
    light: ['#d9f1ff', '#c3ecf0', '#96dbe3', '#63c0d8', '#3b9ccb', '#2874b3'],
    dark: ['#050f21', '#0c3350', '#0f4563', '#0c3754', '#092843', '#06192f'],
  },
  {
    id: 'peaks',
    name: 'Peaks',
    edges: [
      'M0 660 170 560l110 60 190-150 200 170 130-70 170 110 230-200 190 150 110-50 100 60',
      'M0 720 130 770l200-130 220 150 210-100 190 110 220-130 220 120 210-110',
      'M0 860 220 770l250 120 230-70 250 90 290-130 360 120',
      'M0 920 300 960l330-60 380 70 330-60 260 40',
    ],
    light: ['#e6f3e6', '#f6f1d5', '#bcd8c0', '#8fbda5', '#5f9c87', '#38735f'],
    dark: ['#071417', '#17403c', '#1f4f49', '#173e3b', '#102d2c', '#091c1d'],
  },
  {
    id: 'ribbons',
    name: 'Ribbons',
    edges: [
      'M0 420C420 620 900 120 1600 180',
      'M0 640C520 820 1000 300 1600 400',
      'M0 840C600 980 1100 520 1600 620',
      'M0 1000C700 1060 1200 760 1600 840',
    ],
    light: ['#fff0e6', '#ffe0e6', '#ffd3dc', '#f9bcd9', '#dcaaee', '#b09cf2'],
    dark: ['#120a1f', '#22102f', '#2e1340', '#44174f', '#5c1b58', '#7a2358'],
  },
  { id: 'plain', name: 'Plain', edges: [], light: ['#e9ebf0', '#d3d7e0'], dark: ['#16171c', '#0a0a0d'] },
];

/** Returns the wallpaper as the data URL of an SVG. Each shape fades into the next, which gives it depth. */
export function drawWallpaper(wallpaper: BuiltInWallpaper, mode: ThemeMode): string {
  const [top, bottom, ...colors] = wallpaper[mode];
  const drawShape = (id: number, edge: string, from: string, to: string): string =>
    `<linearGradient id="g${id}" x2="0" y2="1"><stop stop-color="${from}"/><stop offset="1" stop-color="${to}"/></linearGradient>` +
    `<path d="${edge}V1000H0Z" fill="url(#g${id})"/>`;
  const shapes = wallpaper.edges.map((edge, index) => {
    const color = colors[index] ?? bottom;
    return drawShape(index + 1, edge, color, colors[index + 1] ?? color);
  });
  const content = drawShape(0, 'M0 0H1600', top, bottom) + shapes.join('');
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="1600" height="1000" viewBox="0 0 1600 1000">${content}</svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}
