import type { Files } from '../../bundle/bundle.ts';
import { KIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { readImageSize } from '../../common/image-size.ts';
import { resolveDeclaredFile } from '../manifest-file.ts';

const REQUIRED_ROLES = ['odd', 'my-wordpress', 'content-graph', 'recycle-bin', 'fallback'];
const MAX_BYTES = 768 * KIB;
const [MIN_SIDE, MAX_SIDE] = [64, 2048];

function validateIcon(files: Files, role: string, reference: string): string {
  const path = resolveDeclaredFile(files, reference, {
    field: `manifest.json: "icons.${role}"`,
    pattern: /\.(png|webp)$/i,
    kind: 'a PNG or WebP image',
    invalid: 'invalid_icon_ext',
    missing: 'missing_icon',
  });
  const bytes = files.get(path) as Uint8Array;
  if (bytes.length > MAX_BYTES) {
    const message = `${path} is ${Math.ceil(bytes.length / KIB)} KiB. Bring it under ${MAX_BYTES / KIB} KiB.`;
    throw new DeskshopError('icon_too_large', message);
  }
  const image = readImageSize(bytes);
  if (!image || !path.toLowerCase().endsWith(image.kind)) {
    const message = `${path} is not the kind of image that its name says. Export it again as PNG or WebP.`;
    throw new DeskshopError('invalid_icon_image', message);
  }
  if (image.width !== image.height || image.width < MIN_SIDE || image.width > MAX_SIDE) {
    const message = `${path} is ${image.width}×${image.height}. An icon is square, from ${MIN_SIDE} to ${MAX_SIDE} px.`;
    throw new DeskshopError('invalid_icon_image', message);
  }
  return path;
}

/** Validates an icon set's images, and returns their paths by role. */
export function readIcons(files: Files, icons: Record<string, string>): Record<string, string> {
  const missing = REQUIRED_ROLES.filter((role) => !icons[role]);
  if (missing.length > 0) {
    const message = `manifest.json: "icons" lacks ${missing.join(', ')}. Add an image for each.`;
    throw new DeskshopError('missing_required_icons', message);
  }
  return Object.fromEntries(
    Object.entries(icons).map(([role, path]) => [role, validateIcon(files, role, path)]),
  );
}
