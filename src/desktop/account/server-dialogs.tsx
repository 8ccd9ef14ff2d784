import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { DesktopContext } from '../context.ts';

const AddDeviceDialog = lazy(async () => (await import('./add-device-dialog.tsx')).AddDeviceDialog);
const RecommendDialog = lazy(async () => (await import('./recommend-dialog.tsx')).RecommendDialog);
const LinkDialog = lazy(async () => (await import('./link-dialog.tsx')).LinkDialog);
const LocalDesktopDialog = lazy(async () => (await import('./local-desktop-dialog.tsx')).LocalDesktopDialog);
const HistoryDialog = lazy(async () => (await import('../history/history-dialog.tsx')).HistoryDialog);
const ShareDialog = lazy(async () => (await import('../shares/share-dialog.tsx')).ShareDialog);
const InvitationDialog = lazy(async () => (await import('../shares/invitation-dialog.tsx')).InvitationDialog);

/** Shows the dialog that `desktop.serverDialog` asks for. */
export function ServerDialogs({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const { server, serverDialog } = desktop;
  const dialog = serverDialog.value;
  const client = server?.client.value;
  if (!server || !dialog) return null;
  // A request that ends late must not close the dialog that has replaced its own.
  const onClose = (): void => {
    if (serverDialog.peek() === dialog) serverDialog.value = undefined;
  };
  const props = { desktop, onClose };
  const key = JSON.stringify(dialog);
  switch (dialog.kind) {
    case 'link':
      return (
        <LinkDialog key={key} {...props} server={server} hash={dialog.hash} onSettled={dialog.onSettled} />
      );
    case 'history':
      return <HistoryDialog key={key} {...props} target={dialog} />;
    case 'share':
      return <ShareDialog key={key} {...props} cardId={dialog.cardId} />;
    case 'shareInvitation':
      return client ? (
        <InvitationDialog key={key} {...props} shareId={dialog.shareId} client={client} />
      ) : null;
    case 'addDevice':
      return client ? <AddDeviceDialog {...props} client={client} /> : null;
    case 'recommend':
      return client ? <RecommendDialog key={key} {...props} {...dialog} client={client} /> : null;
    case 'localDesktop':
      return client ? <LocalDesktopDialog key={key} {...props} {...dialog} client={client} /> : null;
  }
}
