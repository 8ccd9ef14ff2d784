import type { ComponentChildren, JSX } from 'preact';
import './meter.css';

/** Shows a label above a bar. `fraction` is from 0 to 1. */
export function Meter({
  fraction,
  children,
}: {
  fraction: number;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="ds-shop-meter ds-shop-small-print">
      {children}
      <span style={{ '--ds-done': `${100 * fraction}%` }} />
    </div>
  );
}
