import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import type { ServerLink } from '../../sync/types.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import type { DesktopContext } from '../context.ts';
import { followLink, type LinkStep } from './follow-link.ts';
import { MessageDialog } from './form.tsx';
import { InvitationDialog } from './invitation-dialog.tsx';

interface LinkDialogProps {
  desktop: DesktopContext;
  server: ServerLink;
  hash: string;
  onSettled(): void;
  onClose(): void;
}

/** Follows one of the server's links. It shows nothing unless there is a question or a failure. */
export function LinkDialog({
  desktop,
  server,
  hash,
  onSettled,
  onClose,
}: LinkDialogProps): JSX.Element | null {
  const [step, setStep] = useState<LinkStep>();
  const client = server.client.value;
  async function advance(next: Promise<LinkStep | undefined>): Promise<void> {
    const result = await next.catch((error): LinkStep => ({ kind: 'failed', message: errorMessage(error) }));
    onSettled();
    if (result) setStep(result);
    else onClose();
  }
  useEffect(() => void advance(server.load().then((client) => followLink({ desktop, client }, hash))), []);

  if (step?.kind === 'invitation' && client) {
    return <InvitationDialog desktop={desktop} client={client} code={step.code} onClose={onClose} />;
  }
  if (step?.kind === 'confirm') {
    return (
      <FormDialog
        title="Use this sign-in link?"
        submitLabel="Use the link"
        onSubmit={() => advance(step.proceed())}
        onClose={onClose}
      >
        <p>
          This browser is already signed in as <bdi>{step.user.name}</bdi>. The link signs it in to the
          account of whoever made the link instead. Use it only if that was you.
        </p>
      </FormDialog>
    );
  }
  if (step?.kind !== 'failed') return null;
  const user = client?.status.value.state === 'expired' ? undefined : client?.user.value;
  const openAccount = (): void => {
    onClose();
    desktop.settingsSection.value = 'account';
  };
  const otherWays = (
    <Button variant="primary" onClick={openAccount}>
      Other ways to sign in
    </Button>
  );
  return (
    <MessageDialog
      title={user ? 'Nothing has changed' : 'You are not signed in'}
      actions={user ? undefined : otherWays}
      onClose={onClose}
    >
      <p role="alert">{step.message}</p>
      {user && (
        <p>
          You are still signed in as <bdi>{user.name}</bdi>.
        </p>
      )}
    </MessageDialog>
  );
}
