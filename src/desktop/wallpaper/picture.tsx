import type { JSX } from 'preact';
import type { Registry } from '../../registry/types.ts';
import { BUILT_IN_WALLPAPERS, drawWallpaper } from './built-in.ts';
import { openPhotoStore } from './photo-store.ts';
import { PHOTO_ID } from './still-pref.ts';

const FADE_MS = 200;

/** The picture of a built-in wallpaper, or the user's photo. It fades in over the backdrop's preview. */
export function Picture({ registry, id }: { registry: Registry; id: unknown }): JSX.Element | null {
  const builtIn = BUILT_IN_WALLPAPERS.find((wallpaper) => wallpaper.id === id);
  const url =
    id === PHOTO_ID
      ? registry.getService(openPhotoStore).photo.value?.url
      : builtIn && drawWallpaper(builtIn, registry.theme.mode.value);
  if (!url) return null;
  return (
    <img
      src={url}
      alt=""
      decoding="async"
      onLoad={({ currentTarget }) => currentTarget.animate({ opacity: [0, 1] }, FADE_MS)}
    />
  );
}
