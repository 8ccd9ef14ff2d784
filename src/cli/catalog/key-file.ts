import { DeskshopError } from '../../common/errors.ts';

/** It also keeps the secret key from passing for the public one, which is as long. */
const LABEL = 'deskshop-secret-key-';
const VERSION = '1';

export function keyFileText(secretKey: string): string {
  return `${LABEL}${VERSION}:${secretKey}\n`;
}

/** The secret key in a key file's text. A bare key, as other tools write it, is taken as it is. */
export function secretKeyIn(text: string): string {
  const labelled = text.trim().match(new RegExp(`^${LABEL}(\\d+):(.*)`, 's'));
  if (!labelled) return text.trim();
  const [, version, key = ''] = labelled;
  if (version !== VERSION) {
    throw new DeskshopError(
      'newer_format',
      `The signing key is in format ${version}, and this Deskshop reads format ${VERSION}. Update Deskshop.`,
    );
  }
  if (key.trim()) return key.trim();
  throw new DeskshopError('invalid_key', 'The signing key ends after its label. Copy the whole key file.');
}
