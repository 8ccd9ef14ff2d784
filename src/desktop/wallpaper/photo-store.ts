import { type ReadonlySignal, signal } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError, tryOrUndefined } from '../../common/errors.ts';
import { isNewerVersion } from '../../common/versions.ts';
import { PHOTO_OWNER } from '../../protocol/data-keys.ts';
import type { ServiceHost } from '../../services/types.ts';
import { isImageData } from './still-pref.ts';

const VERSION = 1;
const SPACE = 'photo';
const KEY = 'current';

export interface Photo {
  /** A data URL. */
  url: string;
  /** The data URL of a copy that is small enough for a preference. */
  preview: string;
  /** Its average colour, as `#rrggbb`. */
  color: string;
}

interface PhotoStore {
  /** Undefined until it has been read, and if there is none. It follows other tabs and restores. */
  photo: ReadonlySignal<Photo | undefined>;
  /** `undefined` deletes the photo. */
  save(photo: Photo | undefined): Promise<void>;
}

/** Keeps the user's wallpaper photo with the bundles' data, so that backups include it. */
export function openPhotoStore(host: Pick<ServiceHost, 'data' | 'signal'>): PhotoStore {
  const photo = signal<Photo>();
  const opening = host.data.open(PHOTO_OWNER, SPACE).then((space) => {
    const update = (): void => {
      const { version, url, preview, color } = parse(space.values.get(KEY));
      const isValid = version === VERSION && isImageData(url) && isImageData(preview);
      photo.value = isValid ? { url, preview, color: String(color) } : undefined;
    };
    update();
    space.onChange(update);
    onAbort(host.signal, space.close);
    return { space, update };
  });
  opening.catch(reportError);

  return {
    photo,
    async save(next) {
      const { space, update } = await opening;
      if (isNewerVersion(parse(space.values.get(KEY)).version, VERSION)) {
        throw new DeskshopError(
          'newer_format',
          'Your photo was saved by a newer Deskshop. Update to change it.',
        );
      }
      if (!space.write(KEY, next && JSON.stringify({ version: VERSION, ...next }))) {
        throw new DeskshopError('storage_failed', 'The photo could not be saved in this browser.');
      }
      update();
    },
  };
}

function parse(text: string | undefined): Record<string, unknown> {
  return Object(tryOrUndefined(() => JSON.parse(text ?? '')));
}
