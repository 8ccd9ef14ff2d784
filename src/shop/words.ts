import type { BundleType } from '../bundle/bundle.ts';

/** How the Shop speaks of each type of bundle, in the order of its departments. */
export const DEPARTMENTS: Record<BundleType, { title: string; one: string; blurb: string; use: string }> = {
  widget: {
    title: 'Widgets',
    one: 'Widget',
    blurb: 'Small tools that stay in sight.',
    use: 'Add to desktop',
  },
  scene: { title: 'Wallpapers', one: 'Wallpaper', blurb: 'Living scenes behind your work.', use: 'Apply' },
  app: { title: 'Apps', one: 'App', blurb: 'Tools and games, each in its own window.', use: 'Open' },
  'icon-set': { title: 'Icon sets', one: 'Icon set', blurb: 'A new look for your icons.', use: 'Apply' },
  'cursor-set': {
    title: 'Cursor sets',
    one: 'Cursor set',
    blurb: 'Effects that follow the pointer.',
    use: 'Apply',
  },
};

export const TYPES = Object.keys(DEPARTMENTS) as BundleType[];

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return formatCount(bytes, 'byte');
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 3);
  const amount = bytes / 1024 ** power;
  return `${Number(amount.toFixed(amount < 10 ? 1 : 0))} ${['KB', 'MB', 'GB'][power - 1]}`;
}

/** Such as "3 hours ago". */
export function formatAge(time: number, now: number = Date.now()): string {
  const minutes = Math.floor((now - time) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${formatCount(minutes, 'minute')} ago`;
  const hours = Math.floor(minutes / 60);
  return `${hours < 48 ? formatCount(hours, 'hour') : formatCount(Math.floor(hours / 24), 'day')} ago`;
}

/** Such as "1 h 5 min". */
export function formatDuration(seconds: number): string {
  if (seconds < 60) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return [minutes >= 60 && `${Math.floor(minutes / 60)} h`, minutes % 60 > 0 && `${minutes % 60} min`]
    .filter(Boolean)
    .join(' ');
}

/** Joins the facts that there are. */
export function facts(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
