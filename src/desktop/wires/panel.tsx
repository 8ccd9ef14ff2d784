import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import {
  findConnectionError,
  getWireKey,
  type Wire,
  type WireEnd,
  type Wiring,
} from '../../services/ports/wiring.ts';
import { focusElement } from '../../ui/focus.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import type { DesktopContext } from '../context.ts';
import { formatPortName, getTintStyle, type Socket } from './sockets.ts';
import '../../ui/fields.css';
import './panel.css';

interface WirePanelProps {
  desktop: DesktopContext;
  wiring: Wiring;
  sockets: Socket[];
  /** The result of the last action, for screen readers. */
  announcement: string;
  connect(from: Socket, to: Socket): void;
  onKeyDown(event: KeyboardEvent): void;
}

/**
 * Lists the wires, and adds one from two menus. The menus work by keyboard, on a phone, and for cards that
 * are off screen or on another page.
 */
export function WirePanel({
  desktop,
  wiring,
  sockets,
  announcement,
  connect,
  onKeyDown,
}: WirePanelProps): JSX.Element {
  const ref = useRef<HTMLElement>(null);
  const [chosen, setChosen] = useState<{ from?: string; to?: string }>({});
  const wires = wiring.wires.value;
  const cardId = desktop.wiringCardId.value;

  const getAvailableInputs = (from: Socket): Socket[] =>
    sockets.filter(
      (to) =>
        to.side === 'inputs' &&
        !findConnectionError(from, to) &&
        !wires.some(({ key }) => key === getWireKey(from, to)),
    );
  const pick = (options: Socket[], key: string | undefined): Socket | undefined =>
    options.find((socket) => socket.key === key) ??
    options.find((socket) => socket.node.id === cardId) ??
    options[0];
  const outputs = sockets.filter(
    (socket) => socket.side === 'outputs' && getAvailableInputs(socket).length > 0,
  );
  const from = pick(outputs, chosen.from);
  const inputs = from ? getAvailableInputs(from) : [];
  const to = pick(inputs, chosen.to);

  useLayoutEffect(() => {
    const panel = ref.current;
    const root = panel?.getRootNode() as Document | ShadowRoot | undefined;
    let opener: Element | null | undefined;
    // This waits a frame, so that the menu or palette that opened the panel can restore the focus first.
    const frame = requestAnimationFrame(() => {
      opener = root?.activeElement;
      panel?.focus();
    });
    return () => {
      cancelAnimationFrame(frame);
      focusElement(opener);
    };
  }, []);

  /** A card that is on another page has no sockets in view, so its page is named. */
  function describe(end: WireEnd): string {
    const { cards, pages } = desktop.registry.layout;
    const pageId = cards.value.find(({ id }) => id === end.node.id)?.pageId;
    const page = pages.list.value.find(({ id }) => id === pageId && id !== pages.currentId.value);
    return formatPortName(end) + (page ? ` (on ${page.name})` : '');
  }

  const showError = (error: unknown): void => desktop.toasts.show(errorMessage(error), { tone: 'error' });
  function remove(wire: Wire): void {
    ref.current?.focus();
    const undo = {
      label: 'Undo',
      isUndo: true,
      run: () => wiring.connect(wire.from, wire.to).catch(showError),
    };
    wiring.disconnect(wire).then(() => desktop.toasts.show('Wire removed', { action: undo }), showError);
  }

  const renderSelect = (label: string, end: 'from' | 'to', options: Socket[], value: Socket): JSX.Element => (
    <label>
      <span>{label}</span>
      <select
        class="ds-field"
        value={value.key}
        onInput={(event) => setChosen({ ...chosen, [end]: event.currentTarget.value })}
      >
        {options.map((socket) => (
          <option key={socket.key} value={socket.key}>
            {describe(socket)}
          </option>
        ))}
      </select>
    </label>
  );

  return (
    <section ref={ref} class="ds-wire-panel" aria-label="Wires" tabIndex={-1} onKeyDown={onKeyDown}>
      <div class="ds-wire-panel-head">
        <h2>Wires</h2>
        <button
          type="button"
          class="ds-button ds-button-small ds-button-primary"
          onClick={() => {
            desktop.wiringCardId.value = undefined;
          }}
        >
          Done
        </button>
      </div>
      {from && to ? (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            // The form disappears when the last available pair is connected, so the focus moves to the panel.
            ref.current?.focus();
            connect(from, to);
          }}
        >
          <p>Drag from an output to an input, or pick:</p>
          {renderSelect('From', 'from', outputs, from)}
          {renderSelect('To', 'to', inputs, to)}
          <button type="submit" class="ds-button">
            Add wire
          </button>
        </form>
      ) : (
        <p>
          {wires.length > 0
            ? 'Every output is already wired to every matching input.'
            : 'Nothing can be connected yet. Add a widget with an input that matches another widget’s output.'}
        </p>
      )}
      {wires.length > 0 && (
        <ul>
          {wires.map((wire) => (
            <li key={wire.key} style={getTintStyle(wire.from)}>
              <div>
                {describe(wire.from)}
                <small>to {describe(wire.to)}</small>
              </div>
              <IconButton
                icon="trash"
                label={`Remove the wire from ${formatPortName(wire.from)} to ${formatPortName(wire.to)}`}
                small
                quiet
                onClick={() => remove(wire)}
              />
            </li>
          ))}
        </ul>
      )}
      <div class="ds-visually-hidden" role="status">
        {announcement}
      </div>
    </section>
  );
}
