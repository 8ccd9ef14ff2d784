import type { Guest } from './guest.ts';
import type { Post } from './rpc.ts';
import type { Tracer } from './tracing.ts';

/** Passes on what the desktop needs to know of the user's doings in the frame. Typed text is not among it. */
export function relayInput(guest: Guest, post: Post, tracer: Tracer): void {
  let followed = false;
  guest.frame.on('trackPointer', (follow) => {
    followed = follow;
  });
  for (const type of ['pointermove', 'pointerdown', 'pointerup'] as const) {
    guest.listen(
      type,
      (event) => followed && post({ type: 'pointer', x: event.x, y: event.y, pressed: event.buttons > 0 }),
      true,
    );
  }
  for (const type of ['pointerdown', 'pointerup', 'click', 'keydown', 'change', 'submit'] as const) {
    guest.listen(type, tracer.busy, true);
  }
  guest.listen('input', tracer.typed, true);
  guest.listen('pointerdown', () => post({ type: 'activate' }), true);
  guest.listen('focus', () => post({ type: 'activate' }));
  guest.listen('keydown', (event) => {
    const palette = event.key === 'k' && (event.ctrlKey || event.metaKey);
    if (event.defaultPrevented || !(palette || event.key === 'Escape')) return;
    if (palette) event.preventDefault();
    post({ type: 'key', key: event.key });
  });
}
