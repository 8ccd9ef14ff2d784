import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button as SharedButton } from '../../../../ui/controls.tsx';
import { Dialog } from '../../../../ui/dialog.tsx';
import { IconButton } from '../../../../ui/icon-button.tsx';
import { useAction, useTree } from '../context.ts';
import { type Props, toLength, toText, type UiNode } from '../tree.ts';
import { Caption, Content } from './content.tsx';
import './modal.css';

const DIALOG_WIDTHS: Record<string, string> = {
  xs: '20rem',
  sm: '24rem',
  md: '32rem',
  lg: '42rem',
  xl: '56rem',
  '2xl': '72rem',
  full: '100%',
};

/** A dialog that the user has closed stays closed through refreshes, until its panel is asked for again. */
function useClosing(props: Props): { isOpen: boolean; close(): void; cancel(): void } {
  const { run } = useAction();
  const visit = useTree().panel?.content.peek()?.visit;
  const identity = JSON.stringify([visit, props.title, props.open, props.on_confirm]);
  const [closed, setClosed] = useState<string>();
  if (closed !== undefined && closed !== identity) setClosed(undefined);
  return {
    isOpen: props.open !== false && closed !== identity,
    close: () => setClosed(identity),
    cancel() {
      setClosed(identity);
      void run(props.on_close);
    },
  };
}

export function Modal({ type, props }: UiNode): JSX.Element | null {
  const { run, isBusy } = useAction();
  const { drafts } = useTree();
  const { isOpen, close, cancel } = useClosing(props);
  const [error, setError] = useState<string>();
  if (!isOpen) return null;
  const isSide = type === 'SlideOver';
  const size = toText(isSide ? props.width : props.size);
  const width = toLength(props.max_width) ?? toLength(size) ?? DIALOG_WIDTHS[size] ?? DIALOG_WIDTHS.md;
  const title = toText(props.title);
  const cancelLabel = isSide ? '' : toText(props.cancel_label ?? 'Cancel');
  const confirmLabel = isSide ? '' : toText(props.confirm_label ?? 'Confirm');
  // A modal covers the whole window, so there must be some way out of it.
  const isDismissible = (props.dismissible !== false && !props.destructive) || !cancelLabel;

  async function confirm(): Promise<void> {
    setError(undefined);
    if (!props.on_confirm || (await run(props.on_confirm, { onError: setError }))) close();
  }

  const footer = (cancelLabel || confirmLabel) && (
    <>
      {cancelLabel && <SharedButton onClick={cancel}>{cancelLabel}</SharedButton>}
      {confirmLabel && (
        <SharedButton
          variant={props.destructive ? 'destructive' : 'primary'}
          disabled={isBusy}
          onClick={confirm}
        >
          {confirmLabel}
        </SharedButton>
      )}
    </>
  );
  return (
    <div style={{ display: 'contents', '--ds-imp-width': width }}>
      <Dialog
        title={title || 'Dialog'}
        class={`ds-imp-modal${isSide ? ' ds-imp-side' : ''}`}
        bare
        edited={!drafts.isEmpty.value}
        footer={footer}
        onClose={() => isDismissible && cancel()}
      >
        <div class="ds-dialog-header">
          <div class="ds-imp-header">
            {title && <h2>{title}</h2>}
            <Caption value={props.subtitle} />
          </div>
          {isDismissible && <IconButton icon="close" label="Close" small onClick={cancel} />}
        </div>
        <div class="ds-dialog-body ds-imp-stack">
          <Content value={props.content ?? props.children} />
          {error && (
            <p class="ds-imp-error" role="alert">
              {error}
            </p>
          )}
        </div>
      </Dialog>
    </div>
  );
}
