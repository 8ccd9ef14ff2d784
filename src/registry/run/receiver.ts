import type { Permission } from '../../bundle/permissions.ts';
import { createRateLimiter } from '../../common/rate-limit.ts';
import type { FrameContract } from '../../sandbox/frame-contract.ts';
import type { GuestMessage } from '../../sandbox/protocol.ts';
import { dispatch } from '../../services/dispatch.ts';
import type { Caller } from '../../services/types.ts';
import type { Space } from '../../store/types.ts';
import { getLogSource } from '../log.ts';
import type { Pointer } from '../types.ts';
import { afterPaint } from './after-paint.ts';
import { createFrameMethods, hasFocus, isUserAction } from './frame-methods.ts';
import { logLoadFailure } from './load-failures.ts';
import type { HostRpc } from './rpc.ts';
import type { MountOptions, RuntimeContext } from './runtime-context.ts';
import { relayStorage } from './storage-relay.ts';

type Point = Pick<Pointer, 'x' | 'y'>;

interface ReceiverOptions {
  runtime: RuntimeContext;
  options: MountOptions;
  caller: Caller;
  space: Space;
  rpc: HostRpc;
  denied(permission: Permission): void;
  navigate(url?: string): void;
}

/** A press counts as a user action for several seconds, in which a frame must not keep reopening its menu. */
const MENU_LIMIT = { burst: 4, intervalMs: 2000 };
const MAX_MENU_PAINTS = 10;

/** Returns the handler of a running bundle's messages. They are well formed, but their content is untrusted. */
export function createReceiver(
  receiverOptions: ReceiverOptions,
): (message: GuestMessage, pressed: boolean) => void {
  const { runtime, options, caller, space, rpc } = receiverOptions;
  const { container } = options;
  const source = getLogSource(caller.manifest);
  const frameMethods = createFrameMethods(runtime, options, caller, receiverOptions.navigate);
  const frame = caller.channel<FrameContract>('frame');
  const storage = relayStorage(runtime.host, caller, space, (update) => frame.send('storage', update));
  const allowMenu = createRateLimiter(MENU_LIMIT);

  function run(method: string, args: unknown, pressed: boolean): unknown {
    const frameMethod = frameMethods.get(method);
    return frameMethod
      ? frameMethod(Object(args) as never, pressed)
      : dispatch(runtime.host, caller, method, args);
  }

  function relayKey(key: string): void {
    if (!hasFocus(container)) return;
    if (key !== 'k' && key !== 'Escape') return;
    const init = { key, ctrlKey: key === 'k', bubbles: true, composed: true, cancelable: true };
    container.dispatchEvent(new KeyboardEvent('keydown', init));
  }

  /** Returns a point of the frame in the page's coordinates, unless it is outside the frame. */
  function toPagePoint({ x, y }: Point): Point | undefined {
    const { left, top, width, height } = container.getBoundingClientRect();
    return x >= 0 && y >= 0 && x <= width && y <= height ? { x: left + x, y: top + y } : undefined;
  }

  function relayPointer(pointer: Pointer): void {
    const point = toPagePoint(pointer);
    if (point) runtime.pointer.emit({ ...point, pressed: pointer.pressed });
  }

  async function relayMenu(at: Point, pressed: boolean): Promise<void> {
    const point = toPagePoint(at);
    if (!point || !pressed || !allowMenu()) return;
    // The message can overtake the browser's own report that the frame was pressed and took the focus.
    for (let paints = 0; paints < MAX_MENU_PAINTS; paints++) {
      if (isUserAction(container, pressed)) return options.onMenu?.(point);
      await new Promise<void>(afterPaint);
    }
  }

  return (message, pressed) => {
    const maySave = runtime.host.server && (message.type === 'write' || message.type === 'call');
    // A frame can take the focus, and so become active, by itself.
    if (message.type === 'activate' ? pressed : maySave && isUserAction(container, pressed))
      caller.activity.inputAt = performance.now();
    switch (message.type) {
      case 'write':
      case 'read':
      case 'listening':
        return storage(message);
      case 'call':
        return void rpc.serveCall(message, (args) => run(message.method, args, pressed));
      case 'resolve':
      case 'reject':
        return rpc.receiveReply(message);
      case 'error':
        return runtime.log.add({ source, kind: 'error', message: message.message, stack: message.stack });
      case 'blocked':
      case 'missing':
      case 'requestFailed':
        return logLoadFailure(message, caller, runtime, receiverOptions.denied);
      case 'key':
        return relayKey(message.key);
      case 'menu':
        return void relayMenu(message, pressed);
      case 'pointer':
        return relayPointer(message);
      case 'activate':
        runtime.host.active.value = caller;
        return options.onActivate?.();
    }
  };
}
