import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { focusElement } from './focus.ts';
import { IconButton } from './icon-button.tsx';
import { modals } from './modals.ts';
import './dialog.css';

interface DialogProps {
  /** The dialog's heading and accessible name. */
  title: string;
  /** Called on Escape, the Close button or a click outside. Stop rendering the dialog to close it. */
  onClose(): void;
  /** 440, 640 or 1120 px wide. On a phone, `small` is a bottom sheet and the others fill the screen. */
  size?: 'small' | 'medium' | 'large';
  /** Omits the heading, Close button and padding, for content that has its own. */
  bare?: boolean;
  /** Ignores clicks outside, because a stray one would discard what the user has entered. */
  edited?: boolean;
  /** Buttons that stay in view below the content. */
  footer?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

/**
 * A modal that is open for as long as it is rendered. It focuses its `autofocus` element, and restores the
 * focus when it closes.
 */
export function Dialog(props: DialogProps): JSX.Element {
  const { title, onClose, size = 'small', bare, footer, children } = props;
  const ref = useRef<HTMLDialogElement>(null);
  const pressedOutside = useRef(false);

  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog) return;
    const opener = (dialog.getRootNode() as Document | ShadowRoot).activeElement;
    dialog.showModal();
    if (!dialog.querySelector('[autofocus]')) dialog.focus();
    modals.value = [...modals.value, dialog];
    return () => {
      modals.value = modals.value.filter((other) => other !== dialog);
      dialog.close();
      focusElement(opener);
    };
  }, []);

  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Escape arrives as `cancel`
    <dialog
      ref={ref}
      class={`ds-dialog ds-dialog-${size} ${props.class ?? ''}`}
      aria-label={title}
      tabIndex={-1}
      onCancel={(event) => {
        // A dismissed file chooser sends a `cancel` too, which bubbles.
        if (event.target !== ref.current) return;
        event.preventDefault();
        onClose();
      }}
      // Browsers close a dialog on a second Escape even if `cancel` is prevented, so it is reopened while it
      // is still rendered.
      onClose={() => {
        if (ref.current?.isConnected && !ref.current.open) ref.current.showModal();
      }}
      onPointerDown={(event) => {
        pressedOutside.current = !props.edited && event.target === ref.current;
      }}
      onClick={(event) => {
        if (pressedOutside.current && event.target === ref.current) onClose();
      }}
    >
      <div class="ds-dialog-panel">
        {bare ? (
          children
        ) : (
          <>
            <div class="ds-dialog-header">
              <h2>{title}</h2>
              <IconButton icon="close" label="Close" small onClick={onClose} />
            </div>
            <div class="ds-dialog-body">{children}</div>
          </>
        )}
        {footer && <div class="ds-dialog-footer">{footer}</div>}
      </div>
    </dialog>
  );
}
