import type { JSX } from 'preact';
import type { Confirmation } from '../../services/helpers/confirmations.ts';
import type { SocialQuestion } from '../../services/social/confirmations.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';

/** Asks before a widget unblocks someone or ends the user's invisibility. */
export function ConfirmationDialog({
  confirmation,
}: {
  confirmation: Confirmation<SocialQuestion>;
}): JSX.Element {
  const { title, callerLabel, consequence, confirmLabel, answer } = confirmation;
  const decline = (): void => answer(false);
  return (
    <Dialog
      title={`${title}?`}
      onClose={decline}
      footer={
        <>
          <Button onClick={decline}>Cancel</Button>
          <Button variant="primary" onClick={() => answer(true)}>
            {confirmLabel}
          </Button>
        </>
      }
    >
      <p>
        “<bdi>{callerLabel}</bdi>” asks for this. {consequence}
      </p>
    </Dialog>
  );
}
