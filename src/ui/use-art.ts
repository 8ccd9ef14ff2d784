import { useEffect, useState } from 'preact/hooks';
import type { Manifest } from '../bundle/bundle.ts';

interface ImageSource {
  imageUrl(slug: string, path: string): Promise<string | undefined>;
}

/** A URL for one of an installed bundle's images, once it has been read. One that cannot be read has none. */
export function useImageUrl(
  source: ImageSource,
  record: { manifest: Manifest; revision: string } | undefined,
  path: string | undefined,
): string | undefined {
  const [url, setUrl] = useState<string>();
  const slug = record?.manifest.slug;
  useEffect(() => {
    if (!slug || !path) return;
    let wanted = true;
    void source
      .imageUrl(slug, path)
      .catch(() => undefined)
      .then((found) => wanted && setUrl(found));
    return () => {
      wanted = false;
    };
  }, [source, slug, record?.revision, path]);
  return slug && path ? url : undefined;
}

/** A bundle's icon, or else the picture of it that best stands in for one. */
export function iconPath(manifest: Manifest): string | undefined {
  if (manifest.iconFile) return manifest.iconFile;
  if (manifest.type === 'icon-set') return manifest.icons.odd;
  return manifest.type === 'scene' || manifest.type === 'cursor-set' ? manifest.preview : undefined;
}
