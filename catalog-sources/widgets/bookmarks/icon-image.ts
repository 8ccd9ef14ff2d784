/** Loads a site's icon, and chooses how to show it so that it can be seen in either theme. */

export interface Icon {
  /** It is loaded, so a copy of it draws at once. */
  image: HTMLImageElement;
  /** It fills the tile, or else lies on a light or a dark plate. */
  look: 'full' | 'light' | 'dark';
}

/** Enough for the largest tile on a dense screen. */
const MAX_SIZE = 150;
/** A smaller icon would be blurred if it filled the tile. */
const MIN_FULL_SIZE = 64;

async function loadImage(src: string): Promise<HTMLImageElement> {
  const image = Object.assign(document.createElement('img'), {
    alt: '',
    referrerPolicy: 'no-referrer',
    decoding: 'sync',
    draggable: false,
  });
  await new Promise((onload, onerror) => Object.assign(image, { onload, onerror, src }));
  return image;
}

/** Takes the RGBA pixels of a square icon. Returns `undefined` if there is nothing to see. */
export function chooseLook(pixels: Uint8ClampedArray): Icon['look'] | undefined {
  const count = pixels.length / 4;
  let visible = 0;
  let pale = 0;
  for (let index = 0; index < pixels.length; index += 4) {
    if ((pixels[index + 3] ?? 0) < 128) continue;
    visible++;
    const brightness =
      0.3 * (pixels[index] ?? 0) + 0.6 * (pixels[index + 1] ?? 0) + 0.1 * (pixels[index + 2] ?? 0);
    if (brightness > 205) pale++;
  }
  if (visible === 0) return undefined;
  // Rounded corners take up to a twentieth of an icon that is meant to fill its square.
  if (visible > 0.94 * count && count >= MIN_FULL_SIZE ** 2) return 'full';
  return pale > 0.9 * visible && visible < 0.9 * count ? 'dark' : 'light';
}

/** Resolves to `undefined` if `src` is not an image, or is a blank one. */
export async function loadIcon(src: string): Promise<Icon | undefined> {
  try {
    const image = await loadImage(src);
    // An SVG can be drawn at any size, and may state none.
    const [width, height] = [image.naturalWidth || MAX_SIZE, image.naturalHeight || MAX_SIZE];
    const longest = Math.max(width, height);
    const size = src.startsWith('data:image/svg') ? MAX_SIZE : Math.min(MAX_SIZE, longest);
    if (size < 8) return undefined;
    const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
    // The pixels of another origin's image cannot be read.
    const context = src.startsWith('data:') && canvas.getContext('2d');
    if (!context) return { image, look: 'light' };

    const [drawnWidth, drawnHeight] = [(width * size) / longest, (height * size) / longest];
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, (size - drawnWidth) / 2, (size - drawnHeight) / 2, drawnWidth, drawnHeight);
    const look = chooseLook(context.getImageData(0, 0, size, size).data);
    // The copy is what is shown, because an SVG may change its colours with the theme, and a GIF may move.
    return look && { image: await loadImage(canvas.toDataURL()), look };
  } catch {
    return undefined;
  }
}
