import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { loadDashicon } from './dashicons.ts';
import { Icon } from './icon.tsx';
import './bundle-icon.css';

interface BundleIconProps {
  /** Picks the tile's tint, so that a bundle looks the same everywhere. */
  slug: string;
  /** A tint of the caller's choice, in degrees. */
  hue?: number;
  /** Its own art. An `<img>` runs no script, whatever the file holds. */
  url?: string;
  /** Such as `dashicons-clock`. Shown if there is no art, or it does not load. */
  dashicon?: string;
  size?: number;
}

export function BundleIcon({
  slug,
  hue = hueOf(slug),
  url,
  dashicon,
  size = 48,
}: BundleIconProps): JSX.Element {
  const [brokenUrl, setBrokenUrl] = useState<string>();
  const hasArt = url && url !== brokenUrl;
  return (
    <span class="ds-bundle-icon" style={{ '--ds-size': `${size}px`, '--ds-hue': hue }}>
      {hasArt ? (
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

function hueOf(slug: string): number {
  return [...slug].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 359, 0);
}
