import type { ComponentChildren, JSX } from 'preact';
import { Dialog } from '../ui/dialog.tsx';
import { Button } from './pieces.tsx';
import './question.css';

interface QuestionProps {
  title: string;
  /** The label of the button that goes ahead. */
  yes: string;
  disabled?: boolean;
  onYes(): unknown;
  /** Called on either answer, before `onYes`. */
  onClose(): void;
  children: ComponentChildren;
}

/** Asks before something that cannot be undone. */
export function Question({ title, yes, disabled, onYes, onClose, children }: QuestionProps): JSX.Element {
  const goAhead = (): void => {
    onClose();
    onYes();
  };
  return (
    <Dialog
      title={title}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button look="destructive" disabled={disabled} onClick={goAhead}>
            {yes}
          </Button>
        </>
      }
    >
      <div class="ds-shop-question">{children}</div>
    </Dialog>
  );
}
