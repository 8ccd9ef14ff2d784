import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../ui/icon.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import type { DesktopContext } from './context.ts';
import './notices.css';

/** Banners for lasting conditions: safe mode, and storage problems. */
export function Notices({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { safe } = desktop.registry;
  const { notices } = desktop.installer;
  const [dismissed, setDismissed] = useState<readonly string[]>([]);
  return (
    <aside class="ds-notices" aria-label="Notices">
      {safe && (
        <div class="ds-notice" role="status">
          <Icon name="shield" />
          <p>
            <strong>Safe mode.</strong> No widget, app or wallpaper is running. Remove the one that caused the
            problem, then leave safe mode.
          </p>
          <a class="ds-button ds-button-small" href={getUrlWithoutSafeMode()}>
            Leave safe mode
          </a>
        </div>
      )}
      {notices.value
        .filter(({ message }) => !dismissed.includes(message))
        .map(({ message }) => (
          <div key={message} class="ds-notice" role="alert">
            <Icon name="alert" />
            <p>{message}</p>
            <IconButton
              icon="close"
              label="Dismiss"
              small
              quiet
              onClick={() => setDismissed([...dismissed, message])}
            />
          </div>
        ))}
    </aside>
  );
}

function getUrlWithoutSafeMode(): string {
  const url = new URL(location.href);
  url.searchParams.delete('safe');
  url.hash = '';
  return url.href;
}
