import { isOrigin, type Permission } from '../../bundle/permissions.ts';
import { BUNDLE_URL, type GuestMessage } from '../../sandbox/protocol.ts';
import { dispatch } from '../../services/dispatch.ts';
import type { Caller } from '../../services/types.ts';
import type { Space } from '../../store/types.ts';
import { logSource } from '../log.ts';
import { createRequests, hasFocus } from './frame-methods.ts';
import type { Calls } from './rpc.ts';
import type { MountOptions, RuntimeContext } from './runtime-context.ts';
import { relayStorage } from './storage-relay.ts';

interface Receiving {
  stage: RuntimeContext;
  place: MountOptions;
  caller: Caller;
  space: Space;
  calls: Calls;
  denied(permission: Permission): void;
}

/** Acts on what a running bundle sends. The messages are well formed, but nothing that they say is trusted. */
export function createReceiver(receiving: Receiving): (message: GuestMessage, pressed: boolean) => void {
  const { stage: runtime, place: options, caller, space, calls } = receiving;
  const { container } = options;
  const source = logSource(caller.manifest);
  const requests = createRequests(runtime, options, caller);
  const write = relayStorage(space, (stored) => caller.send('stored', stored));

  function run(method: string, args: unknown, pressed: boolean): unknown {
    const request = requests.get(method);
    if (!request) return dispatch(runtime.host, caller, method, args);
    const [text, option] = Array.isArray(args) ? args : [];
    return request(typeof text === 'string' ? text : '', { option, pressed });
  }

  function blocked(address: string): void {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !isOrigin(url.origin) || url.href.startsWith(BUNDLE_URL)) return;
    // The rest of an address may hold a secret.
    runtime.log.add({ source, kind: 'blocked', message: `A request to ${url.origin} was blocked.` });
    receiving.denied(`network:${url.origin}`);
  }

  function relayKey(key: string): void {
    if (!hasFocus(container)) return;
    if (key !== 'k' && key !== 'Escape') return;
    const options = { key, ctrlKey: key === 'k', bubbles: true, composed: true, cancelable: true };
    container.dispatchEvent(new KeyboardEvent('keydown', options));
  }

  function relayPointer(x: number, y: number, pressed: boolean): void {
    const { left, top, width, height } = container.getBoundingClientRect();
    if (x >= 0 && y >= 0 && x <= width && y <= height)
      runtime.pointer.emit({ x: left + x, y: top + y, pressed });
  }

  return (message, pressed) => {
    switch (message[0]) {
      case 'write':
        return write(message[1], message[2]);
      case 'call':
        return void calls.serve(message[1], message[3], (args) => run(message[2], args, pressed));
      case 'reply':
        return calls.settle(message[1], message[2], message[3]);
      case 'error':
        return runtime.log.add({ source, kind: 'error', message: message[1], stack: message[2] });
      case 'blocked':
        return blocked(message[1]);
      case 'key':
        return relayKey(message[1]);
      case 'pointer':
        return relayPointer(message[1], message[2], message[3]);
      case 'activate':
        runtime.active.value = caller;
        return options.onActivate?.();
    }
  };
}
