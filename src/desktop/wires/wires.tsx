import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import createPortsService from '../../services/ports/service.ts';
import type { Wire } from '../../services/ports/wiring.ts';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';
import { useBoxes } from './use-boxes.ts';
import { WireLines } from './wire-lines.tsx';
import './wires.css';

const Editor = lazy(async () => (await import('./editor.tsx')).Editor);

/** The wires: behind the cards as a rule, and over them, with their sockets, while they are edited. */
export function Wires({ desk }: { desk: Desk }): JSX.Element | null {
  const wiring = desk.registry.getService(createPortsService);
  if (desk.wiring.value) return <Editor desk={desk} wiring={wiring} />;
  return wiring.wires.value.length > 0 ? <Resting wires={wiring.wires.value} /> : null;
}

function Resting({ wires }: { wires: readonly Wire[] }): JSX.Element {
  const layer = useRef<HTMLDivElement>(null);
  const boxes = useBoxes(layer);
  return (
    <div ref={layer} class="ds-wires">
      <WireLines wires={wires} boxes={boxes} width={layer.current?.clientWidth ?? 0} />
    </div>
  );
}
