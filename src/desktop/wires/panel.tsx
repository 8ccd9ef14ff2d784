import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import { connectionError, type Wire, type Wiring, wireKey } from '../../services/ports/wiring.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import type { Desk } from '../desk.ts';
import { nameOf, type Socket, tintOf } from './sockets.ts';
import '../../ui/fields.css';
import './panel.css';

interface PanelProps {
  desk: Desk;
  wiring: Wiring;
  sockets: Socket[];
  /** What just happened, for screen readers. */
  news: string;
  join(from: Socket, to: Socket): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** Lists the wires, and makes one from two menus: the way for a keyboard, a phone, and cards out of sight. */
export function Panel({ desk, wiring, sockets, news, join, onKeyDown }: PanelProps): JSX.Element {
  const ref = useRef<HTMLElement>(null);
  const [chosen, setChosen] = useState<{ from?: string; to?: string }>({});
  const wires = wiring.wires.value;
  const cardId = desk.wiring.value;

  const inputsFor = (from: Socket): Socket[] =>
    sockets.filter(
      (to) =>
        to.side === 'inputs' &&
        !connectionError(from, to) &&
        !wires.some(({ key }) => key === wireKey(from, to)),
    );
  const pick = (among: Socket[], key: string | undefined): Socket | undefined =>
    among.find((one) => one.key === key) ?? among.find((one) => one.node.id === cardId) ?? among[0];
  const outputs = sockets.filter((socket) => socket.side === 'outputs' && inputsFor(socket).length > 0);
  const from = pick(outputs, chosen.from);
  const inputs = from ? inputsFor(from) : [];
  const to = pick(inputs, chosen.to);

  useLayoutEffect(() => {
    const panel = ref.current;
    const root = panel?.getRootNode() as Document | ShadowRoot | undefined;
    let opener: Element | null | undefined;
    // The menu or palette that led here first gives the focus back to where it was.
    const frame = requestAnimationFrame(() => {
      opener = root?.activeElement;
      panel?.focus();
    });
    return () => {
      cancelAnimationFrame(frame);
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);

  const complain = (error: unknown): void => desk.toasts.show(errorMessage(error), { tone: 'error' });
  function remove(wire: Wire): void {
    ref.current?.focus();
    const undo = { label: 'Undo', run: () => wiring.connect(wire.from, wire.to).catch(complain) };
    wiring.disconnect(wire).then(() => desk.toasts.show('Wire removed', { action: undo }), complain);
  }

  const menu = (label: string, end: 'from' | 'to', among: Socket[], value: Socket): JSX.Element => (
    <label>
      <span>{label}</span>
      <select
        class="ds-field"
        value={value.key}
        onInput={(event) => setChosen({ ...chosen, [end]: event.currentTarget.value })}
      >
        {among.map((socket) => (
          <option key={socket.key} value={socket.key}>
            {nameOf(socket)}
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
            desk.wiring.value = undefined;
          }}
        >
          Done
        </button>
      </div>
      {from && to ? (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            // The form goes when the last free pair is taken.
            ref.current?.focus();
            join(from, to);
          }}
        >
          <p>Drag from an output to an input, or pick:</p>
          {menu('From', 'from', outputs, from)}
          {menu('To', 'to', inputs, to)}
          <button type="submit" class="ds-button">
            Add wire
          </button>
        </form>
      ) : (
        <p>
          {wires.length > 0
            ? 'Every output is wired to every input that fits it.'
            : 'Nothing fits together yet. Add a widget whose input takes what another one gives.'}
        </p>
      )}
      {wires.length > 0 && (
        <ul>
          {wires.map((wire) => (
            <li key={wire.key} style={tintOf(wire.from)}>
              <div>
                {nameOf(wire.from)}
                <small>to {nameOf(wire.to)}</small>
              </div>
              <IconButton
                icon="trash"
                label={`Remove the wire from ${nameOf(wire.from)} to ${nameOf(wire.to)}`}
                small
                quiet
                onClick={() => remove(wire)}
              />
            </li>
          ))}
        </ul>
      )}
      <div class="ds-visually-hidden" role="status">
        {news}
      </div>
    </section>
  );
}
