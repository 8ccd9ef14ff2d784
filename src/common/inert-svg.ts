export function toSvgDataUrl(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/**
 * An SVG that is opened in a tab runs its scripts with the site's origin, which can read every widget's data.
 * Shown as an image inside an SVG of ours, it looks the same and can run nothing.
 */
export function toInertSvg(source: string): string {
  const root = source.match(/<svg\b[^>]{0,4000}/)?.[0] ?? '';
  const readAttribute = (name: string): string =>
    root.match(new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))?.[1]?.trim() ?? '';
  const box = readAttribute('viewBox').split(/[\s,]+/);
  const width = parseLength(box[2] ?? readAttribute('width')) ?? 100;
  const height = parseLength(box[3] ?? readAttribute('height')) ?? width;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">` +
    `<image width="${width}" height="${height}" href="${toSvgDataUrl(source)}"/></svg>`
  );
}

function parseLength(text: string): number | undefined {
  const length = Number.parseFloat(text);
  return length > 0 && Number.isFinite(length) ? length : undefined;
}
