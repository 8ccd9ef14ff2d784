import type { JSX } from 'preact';
import { readColorPair } from '../../registry/theme.ts';
import type { Registry } from '../../registry/types.ts';
import { lazy } from '../../ui/lazy.tsx';
import { isImageData } from './still-pref.ts';
import './backdrop.css';

const Picture = lazy(async () => (await import('./picture.tsx')).Picture);

/**
 * The still wallpaper that the user chose. Its preference holds its colour and, for a photo, a tiny preview. They
 * are painted at once, so that the first paint neither waits for the picture nor shows the default wallpaper.
 */
export function Backdrop({ registry }: { registry: Registry }): JSX.Element | null {
  const stored = registry.prefs.get('wallpaper');
  const color = readColorPair(stored)?.[registry.theme.mode.value];
  if (!color) return null;
  const { id, preview } = Object(stored);
  const image = isImageData(preview) ? `url(${preview})` : undefined;
  return (
    <div class="ds-backdrop" style={{ backgroundColor: color, backgroundImage: image }}>
      <Picture registry={registry} id={id} />
    </div>
  );
}
