import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import createPortsService from '../../services/ports/service.ts';
import type { Wire } from '../../services/ports/wiring.ts';
import { lazy } from '../../ui/lazy.tsx';
import type { DesktopContext } from '../context.ts';
import { useBoxes } from './use-boxes.ts';
import { WireLines } from './wire-lines.tsx';
import './wires.css';

const WireEditor = lazy(async () => (await import('./editor.tsx')).WireEditor);

/** Draws the wires behind the cards, or above them with their sockets while the editor is open. */
export function Wires({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const wiring = desktop.registry.getService(createPortsService);
  if (desktop.wiringCardId.value) return <WireEditor desktop={desktop} wiring={wiring} />;
  return wiring.wires.value.length > 0 ? <BackgroundWires wires={wiring.wires.value} /> : null;
}

function BackgroundWires({ wires }: { wires: readonly Wire[] }): JSX.Element {
  const layer = useRef<HTMLDivElement>(null);
  const boxes = useBoxes(layer);
  return (
    <div ref={layer} class="ds-wires">
      <WireLines wires={wires} boxes={boxes} width={layer.current?.clientWidth ?? 0} />
    </div>
  );
}
