import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { loadDashicon } from './dashicons.ts';
import { Icon } from './icon.tsx';
import './bundle-icon.css';

interface BundleIconProps {
  /** Determines the background colour, so that a bundle looks the same everywhere. */
  slug: string;
  /** Overrides the background's hue, in degrees. */
  hue?: number;
  /** The URL of the bundle's own image. An `<img>` runs no script, whatever the file contains. */
  url?: string;
  /** A name such as `dashicons-clock`. It is shown if there is no image, or the image fails to load. */
  dashicon?: string;
  size?: number;
}

export function BundleIcon({
  slug,
  hue = getHue(slug),
  url,
  dashicon,
  size = 48,
}: BundleIconProps): JSX.Element {
  const [brokenUrl, setBrokenUrl] = useState<string>();
  const hasImage = url && url !== brokenUrl;
  return (
    <span class="ds-bundle-icon" style={{ '--ds-size': `${size}px`, '--ds-hue': hue }}>
      {hasImage ? (
        <img
          src={url}
          alt=""
          loading="lazy"
          referrerpolicy="no-referrer"
          draggable={false}
          onError={() => setBrokenUrl(url)}
        />
      ) : (
        <Glyph key={dashicon} dashicon={dashicon} />
      )}
    </span>
  );
}

function Glyph({ dashicon }: { dashicon?: string }): JSX.Element {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (dashicon) void loadDashicon(dashicon).then(setUrl);
  }, [dashicon]);
  return url ? <img class="ds-dashicon" src={url} alt="" draggable={false} /> : <Icon name="widgets" />;
}

function getHue(slug: string): number {
  return [...slug].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 359, 0);
}
