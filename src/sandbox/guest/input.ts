import { isComposing } from '../../common/keyboard.ts';
import type { Guest } from './guest.ts';
import type { Tracer } from './tracing.ts';

/** Forwards the input events that the desktop needs. Typed text is never forwarded. */
export function relayInput(guest: Guest, tracer: Tracer): void {
  const { post } = guest;
  let isTrackingPointer = false;
  guest.frame.on('trackPointer', (enabled) => {
    isTrackingPointer = enabled;
  });
  function sendPointer(event: PointerEvent): void {
    if (isTrackingPointer) post({ type: 'pointer', x: event.x, y: event.y, pressed: event.buttons > 0 });
  }
  for (const type of ['pointermove', 'pointerdown', 'pointerup'] as const) {
    guest.listen(type, sendPointer, true);
  }
  for (const type of ['pointerdown', 'pointerup', 'click', 'keydown', 'change', 'submit'] as const) {
    guest.listen(type, tracer.busy, true);
  }
  guest.listen('input', tracer.markTyping, true);
  // A browser counts a finger's press only once it lifts.
  for (const type of ['pointerdown', 'pointerup', 'keydown', 'focus'] as const) {
    guest.listen(type, () => post({ type: 'activate' }), true);
  }
  guest.listen('keydown', (event) => {
    const isPaletteShortcut = event.key === 'k' && (event.ctrlKey || event.metaKey);
    if (isComposing(event)) return;
    if (event.defaultPrevented || !(isPaletteShortcut || event.key === 'Escape')) return;
    if (isPaletteShortcut) event.preventDefault();
    post({ type: 'key', key: event.key });
  });
}
