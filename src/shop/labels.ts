import type { BundleType } from '../bundle/bundle.ts';

/** The Shop's labels for each type of bundle, in the order of its departments. */
export const DEPARTMENTS: Record<
  BundleType,
  { title: string; singular: string; description: string; useLabel: string }
> = {
  widget: {
    title: 'Widgets',
    singular: 'Widget',
    description: 'Small tools that stay in sight.',
    useLabel: 'Add to desktop',
  },
  scene: {
    title: 'Wallpapers',
    singular: 'Wallpaper',
    description: 'Living scenes behind your work.',
    useLabel: 'Apply',
  },
  app: {
    title: 'Apps',
    singular: 'App',
    description: 'Tools and games, each in its own window.',
    useLabel: 'Open',
  },
  'icon-set': {
    title: 'Icon sets',
    singular: 'Icon set',
    description: 'A new look for your icons.',
    useLabel: 'Apply',
  },
  'cursor-set': {
    title: 'Cursor sets',
    singular: 'Cursor set',
    description: 'Effects that follow the pointer.',
    useLabel: 'Apply',
  },
};

export const DEPARTMENT_TYPES = Object.keys(DEPARTMENTS) as BundleType[];

/** Returns a text such as "1 h 5 min". */
export function formatDuration(seconds: number): string {
  if (seconds < 60) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return [minutes >= 60 && `${Math.floor(minutes / 60)} h`, minutes % 60 > 0 && `${minutes % 60} min`]
    .filter(Boolean)
    .join(' ');
}

/** Joins the details with dots, skipping the empty ones. */
export function joinDetails(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
