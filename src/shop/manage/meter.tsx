import type { ComponentChildren, JSX } from 'preact';
import './meter.css';

/** A figure over a bar. `share` is from 0 to 1. */
export function Meter({ share, children }: { share: number; children: ComponentChildren }): JSX.Element {
  return (
    <div class="ds-shop-meter ds-shop-fine">
      {children}
      <span style={{ '--ds-done': `${100 * share}%` }} />
    </div>
  );
}
