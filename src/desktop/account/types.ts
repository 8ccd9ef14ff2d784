import type { ServerClient } from '../../sync/types.ts';
import type { DesktopContext } from '../context.ts';

/** What every part of the account's UI needs, once the client has loaded. */
export interface AccountProps {
  desktop: DesktopContext;
  client: ServerClient;
}

export interface AccountDialogProps extends AccountProps {
  onClose(): void;
}
