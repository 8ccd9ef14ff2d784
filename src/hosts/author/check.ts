import type { StartedDeskshop } from '../../app/api.ts';
import { fromBase64 } from '../../common/bytes.ts';
import { asDeskshopError } from '../../common/errors.ts';
import type { Checker } from '../../protocol/author.ts';

/** This many pixels are cropped from each side, so that a card's rounded corners do not count as content. */
const INSET = 8;
/** This colour shows through a frame that paints nothing. No widget is likely to paint exactly this grey. */
const BACKDROP = [123, 127, 133];

export function createChecker({ installer, registry }: StartedDeskshop): Checker {
  let slug = '';
  let since = 0;
  const isolation = document.createElement('style');

  return {
    async start(url) {
      since = Date.now();
      try {
        const record = await installer.install(await (await fetch(url)).blob(), { consented: true });
        slug = record.manifest.slug;
        registry.use(slug);
        return undefined;
      } catch (error) {
        const { code, message } = asDeskshopError(error, 'storage_failed');
        return { code, message };
      }
    },
    log: () => registry.log.value.filter(({ source, time }) => source.endsWith(`.${slug}`) && time >= since),
    isolate(on) {
      isolation.textContent = `body * { visibility: hidden !important; transition: none !important }
        body [data-slug="${slug}"] iframe { visibility: visible !important; background: rgb(${BACKDROP}) !important }`;
      if (on) document.head.append(isolation);
      else isolation.remove();
    },
    async classifyPaint(png) {
      const image = await createImageBitmap(new Blob([fromBase64(png)]));
      const [width, height] = [image.width - 2 * INSET, image.height - 2 * INSET];
      const canvas = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
      canvas.drawImage(image, -INSET, -INSET);
      const { data } = canvas.getImageData(0, 0, width, height);
      const pixels = new Uint32Array(data.buffer);
      if (pixels.some((pixel) => pixel !== pixels[0])) return 'picture';
      return BACKDROP.every((channel, index) => channel === data[index]) ? 'nothing' : 'one colour';
    },
    async clear() {
      await installer.uninstall(slug, { deleteData: true });
    },
  };
}
