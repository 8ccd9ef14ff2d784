import { useEffect, useState } from 'preact/hooks';
import type { Manifest } from '../bundle/bundle.ts';

interface Gallery {
  art(slug: string, path: string): Promise<string | undefined>;
}

/** A URL for one of an installed bundle's images, once it has been read. One that cannot be read has none. */
export function useArt(
  gallery: Gallery,
  entry: { manifest: Manifest; revision: string } | undefined,
  path: string | undefined,
): string | undefined {
  const [url, setUrl] = useState<string>();
  const slug = entry?.manifest.slug;
  useEffect(() => {
    if (!slug || !path) return;
    let wanted = true;
    void gallery
      .art(slug, path)
      .catch(() => undefined)
      .then((found) => wanted && setUrl(found));
    return () => {
      wanted = false;
    };
  }, [gallery, slug, entry?.revision, path]);
  return slug && path ? url : undefined;
}

/** A bundle's icon, or else the picture of it that best stands in for one. */
export function iconPathOf(manifest: Manifest): string | undefined {
  if (manifest.iconFile) return manifest.iconFile;
  if (manifest.type === 'icon-set') return manifest.icons.odd;
  return manifest.type === 'scene' || manifest.type === 'cursor-set' ? manifest.preview : undefined;
}
