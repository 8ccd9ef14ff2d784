import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../ui/icon.tsx';
import { IconButton } from '../ui/icon-button.tsx';
import type { Desk } from './desk.ts';
import './notices.css';

/** Banners for what stays true for a while: safe mode, and trouble with storage. */
export function Notices({ desk }: { desk: Desk }): JSX.Element {
  const { safe } = desk.registry;
  const { notices } = desk.installer;
  const [dismissed, setDismissed] = useState<readonly string[]>([]);
  return (
    <aside class="ds-notices" aria-label="Notices">
      {safe && (
        <div class="ds-notice" role="status">
          <Icon name="shield" />
          <p>
            <strong>Safe mode.</strong> No widget, app or wallpaper is running. Remove the one that gave you
            trouble, then leave.
          </p>
          <a class="ds-button ds-button-small" href={addressWithoutSafeMode()}>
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

function addressWithoutSafeMode(): string {
  const address = new URL(location.href);
  address.searchParams.delete('safe');
  address.hash = '';
  return address.href;
}
