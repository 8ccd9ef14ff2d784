import type { ComponentChildren, JSX } from 'preact';
import { Button } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialog.tsx';
import './confirm-dialog.css';

interface ConfirmDialogProps {
  title: string;
  /** The label of the button that confirms. */
  confirmLabel: string;
  disabled?: boolean;
  onConfirm(): unknown;
  /** Called after either button, and before `onConfirm`. */
  onClose(): void;
  children: ComponentChildren;
}

/** Asks the user to confirm something that cannot be undone. */
export function ConfirmDialog({
  title,
  confirmLabel,
  disabled,
  onConfirm,
  onClose,
  children,
}: ConfirmDialogProps): JSX.Element {
  const confirm = (): void => {
    onClose();
    onConfirm();
  };
  return (
    <Dialog
      title={title}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="destructive" disabled={disabled} onClick={confirm}>
            {confirmLabel}
          </Button>
        </>
      }
    >
      <div class="ds-shop-confirm">{children}</div>
    </Dialog>
  );
}
