import { DeskshopError } from '../../common/errors.ts';

/** The label also prevents mistaking the secret key for the public key, which has the same length. */
const LABEL = 'deskshop-secret-key-';
const VERSION = '1';

export function formatKeyFile(secretKey: string): string {
  return `${LABEL}${VERSION}:${secretKey}\n`;
}

/**
 * Returns the secret key in a key file's text. An unlabelled key, as other tools write it, is accepted too.
 */
export function parseKeyFile(text: string): string {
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
