import type { JSX } from 'preact';
import type { ServerLink } from '../sync/types.ts';
import { Note } from '../ui/controls.tsx';
import { describeServerNeed, type WithPermissions } from './server-need.ts';

interface ServerNoteProps {
  server: ServerLink | undefined;
  bundles: readonly ((WithPermissions & { name: string }) | undefined)[];
}

/** Says which of the bundles cannot work until the browser is signed in to a server, and what to do about it. */
export function ServerNote({ server, bundles }: ServerNoteProps): JSX.Element | null {
  const names = bundles.flatMap((bundle) =>
    bundle && describeServerNeed(server, bundle) ? bundle.name : [],
  );
  if (names.length === 0) return null;
  const isOne = names.length === 1;
  const all = isOne ? 'This' : 'These';
  return (
    <Note tone="warning">
      {names.length === bundles.length ? all : <bdi>{new Intl.ListFormat('en').format(names)}</bdi>}{' '}
      {isOne ? 'needs' : 'need'} a Deskshop server
      {server
        ? ', and you are not signed in. Sign in under Settings → Account.'
        : ', and this desktop has none. Open Deskshop at your server’s address, or start one with “deskshop serve”.'}
    </Note>
  );
}
