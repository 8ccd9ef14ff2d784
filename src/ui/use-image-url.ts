import { useEffect, useState } from 'preact/hooks';
import type { Manifest } from '../bundle/bundle.ts';

interface ImageSource {
  getImageUrl(slug: string, path: string): Promise<string | undefined>;
}

/**
 * Returns a URL for one of an installed bundle's images, or `undefined` until it has been read or if it
 * cannot be.
 */
export function useImageUrl(
  source: ImageSource,
  record: { manifest: Manifest; revision: string } | undefined,
  path: string | undefined,
): string | undefined {
  const [url, setUrl] = useState<string>();
  const slug = record?.manifest.slug;
  useEffect(() => {
    if (!slug || !path) return;
    let cancelled = false;
    void source
      .getImageUrl(slug, path)
      .catch(() => undefined)
      .then((found) => {
        if (!cancelled) setUrl(found);
      });
    return () => {
      cancelled = true;
    };
  }, [source, slug, record?.revision, path]);
  return slug && path ? url : undefined;
}

/** Returns the path of a bundle's icon, or else of the image that best represents the bundle. */
export function getIconPath(manifest: Manifest): string | undefined {
  if (manifest.iconFile) return manifest.iconFile;
  if (manifest.type === 'icon-set') return manifest.icons.odd;
  return manifest.type === 'scene' || manifest.type === 'cursor-set' ? manifest.preview : undefined;
}
