import { DeskshopError } from '../../common/errors.ts';
import { formatBytes } from '../../ui/format.ts';
import type { Photo } from '../wallpaper/photo-store.ts';
import { toHex } from './colors.ts';

const MAX_FILE_BYTES = 50 * 2 ** 20;
/** A photo is scaled down to about the pixels of a 2880 by 1800 screen, whatever its shape. */
const MAX_PIXELS = 5_200_000;
/** Safari on iOS refuses a larger canvas. */
const MAX_CANVAS_PIXELS = 16_000_000;
const PREVIEW_PIXELS = 256;
/** The limit on the stored text. It is read at every visit, and is in every backup. */
const MAX_URL_LENGTH = 2_000_000;
const JPEG_QUALITY = 0.85;

/** Scales a picture down for use as wallpaper. Drawing it turns it upright, and drops metadata such as its place. */
export async function readPhoto(file: File): Promise<Photo> {
  if (file.size > MAX_FILE_BYTES) {
    throw new DeskshopError(
      'too_large',
      `${file.name} is ${formatBytes(file.size)}. Choose a picture of ${formatBytes(MAX_FILE_BYTES)} or less.`,
    );
  }
  const bitmap = await createImageBitmap(file).catch((cause: unknown) => {
    throw new DeskshopError('invalid_arguments', explainUnreadable(file), { cause });
  });
  let canvas = scaleDown(bitmap, MAX_PIXELS);
  bitmap.close();
  let url = canvas.toDataURL('image/jpeg', JPEG_QUALITY);
  while (url.length > MAX_URL_LENGTH) {
    canvas = scaleDown(canvas, canvas.width * canvas.height * 0.7);
    url = canvas.toDataURL('image/jpeg', JPEG_QUALITY);
  }
  const preview = scaleDown(canvas, PREVIEW_PIXELS);
  const [red = 0, green = 0, blue = 0] = getContext(scaleDown(preview, 1)).getImageData(0, 0, 1, 1).data;
  return { url, preview: preview.toDataURL('image/png'), color: toHex([red, green, blue]) };
}

function explainUnreadable({ name }: File): string {
  return /\.hei[cf]$/i.test(name)
    ? `This browser cannot open HEIC photos such as ${name}. Export it as a JPEG first.`
    : `${name} is not a picture that this browser can open, or it is damaged. Choose a JPEG, PNG, WebP or AVIF file.`;
}

/** Halves the picture step by step, because a browser that shrinks it further at once skips pixels. */
function scaleDown(source: ImageBitmap | HTMLCanvasElement, maxPixels: number): HTMLCanvasElement {
  const getScale = (pixels: number): number => Math.sqrt(pixels / (source.width * source.height));
  const target = Math.min(1, getScale(maxPixels));
  let scale = Math.max(target, Math.min(0.5, getScale(MAX_CANVAS_PIXELS)));
  let canvas = draw(source, source.width * scale, source.height * scale);
  while (scale > target) {
    scale = Math.max(target, scale / 2);
    canvas = draw(canvas, source.width * scale, source.height * scale);
  }
  return canvas;
}

function draw(source: CanvasImageSource, width: number, height: number): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  canvas.width = Math.max(1, Math.round(width));
  canvas.height = Math.max(1, Math.round(height));
  const context = getContext(canvas);
  // A JPEG has no transparency, and would show black in its place.
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  return canvas;
}

function getContext(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (context) return context;
  throw new DeskshopError(
    'not_available',
    'The browser has too little memory for this picture. Choose a smaller one.',
  );
}
