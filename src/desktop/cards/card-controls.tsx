import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { SHARE_PREF } from '../../protocol/data-keys.ts';
import { Icon } from '../../ui/icon.tsx';
import { lazy } from '../../ui/lazy.tsx';
import type { DesktopContext } from '../context.ts';
import { trackEditingDrag, withEditing } from '../editing/load.ts';
import { type Box, getArrowDirection } from '../geometry.ts';
import './card-controls.css';

const ShareMark = lazy(async () => (await import('../shares/share-mark.tsx')).ShareMark);

interface ControlProps {
  desktop: DesktopContext;
  id: string;
  heldBox: Signal<Box | undefined>;
  label: string;
  resizable: boolean;
  menuOpen: boolean;
  openMenu(): void;
}

export function CardControls(props: ControlProps): JSX.Element {
  const { desktop, id } = props;
  const isShared = desktop.server && desktop.registry.prefs.get(`${SHARE_PREF}${id}`);
  return (
    <>
      <CardTools {...props} />
      {isShared && <ShareMark desktop={desktop} cardId={id} />}
      {props.resizable && <CardCorners {...props} />}
    </>
  );
}

/** The handle and the Options button above a card. */
function CardTools(props: ControlProps): JSX.Element {
  return (
    <div class="ds-card-tools">
      <button
        type="button"
        class="ds-card-grip"
        aria-label="Move"
        aria-describedby="ds-move-help"
        title={`Drag to move ${props.label}`}
        onPointerDown={(event) => startDrag(event, props)}
        onKeyDown={(event) => onKeyDown(event, props, event.shiftKey)}
      >
        <Icon path="M2 9.5h20M2 14.5h20" size={16} />
      </button>
      <button
        type="button"
        aria-label="Options"
        aria-haspopup="menu"
        aria-expanded={props.menuOpen}
        title="Options"
        onClick={() => props.openMenu()}
      >
        <Icon name="more" size={16} />
      </button>
    </div>
  );
}

/** The two bottom corners. The keyboard needs only one of them. */
function CardCorners(props: ControlProps): JSX.Element {
  return (
    <>
      <button
        type="button"
        class="ds-card-corner"
        aria-label="Resize"
        aria-describedby="ds-resize-help"
        tabIndex={-1}
        onPointerDown={(event) => startDrag(event, props, 1)}
        onKeyDown={(event) => onKeyDown(event, props, true)}
      />
      <div
        class="ds-card-corner ds-card-corner-left"
        onPointerDown={(event) => startDrag(event, props, -1)}
      />
    </>
  );
}

function startDrag(press: PointerEvent, props: ControlProps, corner?: number): void {
  // A finger may rest on a handle before it drags, which must not count as a long press.
  press.stopPropagation();
  props.desktop.board.front.value = props.id;
  trackEditingDrag(press, ({ dragCard, dragCorner }) =>
    corner ? dragCorner(props, corner) : dragCard(props),
  );
}

function onKeyDown(event: KeyboardEvent, { desktop, id }: ControlProps, resizing: boolean): void {
  const direction = getArrowDirection(event);
  if (direction) withEditing(({ handleArrowKey }) => handleArrowKey(desktop, id, direction, resizing));
  else if (event.key === 'Delete' || event.key === 'Backspace')
    withEditing(({ removeCard }) => removeCard(desktop, id));
  else return;
  event.preventDefault();
}
