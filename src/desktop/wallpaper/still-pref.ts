import type { Registry } from '../../registry/types.ts';

export const PHOTO_ID = 'photo';

/** Returns the id of the still wallpaper that replaces the default one, if any. Reactive. */
export function getWallpaperId({ prefs }: Registry): unknown {
  return Object(prefs.get('wallpaper')).id;
}

/** A backup can hold any text, and an ordinary URL would be fetched at every visit. */
export function isImageData(url: unknown): url is string {
  return typeof url === 'string' && /^data:image\/(jpeg|png);base64,[\w+/=]+$/.test(url);
}
