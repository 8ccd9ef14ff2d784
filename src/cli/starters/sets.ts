import { paintPng, type Rgba } from './png.ts';
import type { Starter } from './starter.ts';

const ICON_SIZE = 128;

const ROLES: Record<string, [number, number, number]> = {
  odd: [79, 70, 229],
  'my-wordpress': [14, 116, 144],
  'content-graph': [21, 128, 61],
  'recycle-bin': [190, 18, 60],
  fallback: [100, 100, 115],
};

/** A white ring on a rounded square. */
function paintIcon(color: [number, number, number]): Buffer {
  const coverage = (inside: number) => Math.min(1, Math.max(0, 0.5 + inside * ICON_SIZE));
  return paintPng(ICON_SIZE, ICON_SIZE, (x, y): Rgba => {
    const [dx, dy] = [x - 0.5, y - 0.5];
    const tile = coverage(0.48 - (dx ** 4 + dy ** 4) ** 0.25);
    const ring = coverage(0.04 - Math.abs(Math.hypot(dx, dy) - 0.2));
    return [...color.map((channel) => channel + (255 - channel) * ring), 255 * tile] as Rgba;
  });
}

export const iconSet: Starter = () => ({
  manifest: {
    description: 'Rings on coloured tiles, one for each desktop icon.',
    accent: '#4f46e5',
    preview: 'odd.png',
    icons: Object.fromEntries(Object.keys(ROLES).map((role) => [role, `${role}.png`])),
  },
  files: Object.fromEntries(Object.entries(ROLES).map(([role, color]) => [`${role}.png`, paintIcon(color)])),
});

export const cursorSet: Starter = () => ({
  manifest: {
    description: 'Rings of light that spread from the pointer.',
    preview: 'preview.svg',
    effects: { recipe: 'signal-bloom', accent: '#9b9cff', spark: '#ff85c2', warm: '#f5b950', ink: '#14142b' },
  },
  files: {
    'preview.svg': `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 180">
  <rect width="320" height="180" fill="#14142b"/>
  <circle cx="160" cy="90" r="30" fill="none" stroke="#9b9cff" stroke-width="3"/>
  <circle cx="160" cy="90" r="56" fill="none" stroke="#ff85c2" stroke-width="2" opacity=".6"/>
  <path d="M160 90v34l9-8 6 13 6-3-6-12h12z" fill="#fff"/>
</svg>
`,
  },
});
