export function svgDataUrl(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/**
 * An SVG that is opened in a tab runs its scripts with the site's origin, where every widget's data is.
 * Shown as an image inside an SVG of ours, it looks the same and can run nothing.
 */
export function inertSvg(source: string): string {
  const root = source.match(/<svg\b[^>]{0,4000}/)?.[0] ?? '';
  const attribute = (name: string): string =>
    root.match(new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))?.[1]?.trim() ?? '';
  const box = attribute('viewBox').split(/[\s,]+/);
  const width = lengthIn(box[2] ?? attribute('width')) ?? 100;
  const height = lengthIn(box[3] ?? attribute('height')) ?? width;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">` +
    `<image width="${width}" height="${height}" href="${svgDataUrl(source)}"/></svg>`
  );
}

function lengthIn(text: string): number | undefined {
  const length = Number.parseFloat(text);
  return length > 0 && Number.isFinite(length) ? length : undefined;
}
