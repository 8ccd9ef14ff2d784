import { type Grant, isOrigin } from '../../bundle/permissions.ts';
import { BUNDLE_URL, type ToHost } from '../../sandbox/protocol.ts';
import { dispatch } from '../../services/dispatch.ts';
import type { Caller } from '../../services/service.ts';
import type { Space } from '../../store/records.ts';
import { sourceOf } from '../log.ts';
import type { Calls } from './calls.ts';
import { createRequests, hasFocus } from './requests.ts';
import type { Place, Stage } from './stage.ts';
import { relayStorage } from './storage-relay.ts';

interface Receiving {
  stage: Stage;
  place: Place;
  caller: Caller;
  space: Space;
  calls: Calls;
  denied(grant: Grant): void;
}

/** Acts on what a running bundle sends. The messages are well formed, but nothing that they say is trusted. */
export function createReceiver(receiving: Receiving): (message: ToHost, pressed: boolean) => void {
  const { stage, place, caller, space, calls } = receiving;
  const { container } = place;
  const source = sourceOf(caller.manifest);
  const requests = createRequests(stage, place, caller);
  const write = relayStorage(space, (stored) => caller.send('stored', stored));

  function run(method: string, args: unknown, pressed: boolean): unknown {
    const request = requests.get(method);
    if (!request) return dispatch(stage.host, caller, method, args);
    const [text, option] = Array.isArray(args) ? args : [];
    return request(typeof text === 'string' ? text : '', { option, pressed });
  }

  function blocked(address: string): void {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !isOrigin(url.origin) || url.href.startsWith(BUNDLE_URL)) return;
    // The rest of an address may hold a secret.
    stage.log.add({ source, kind: 'blocked', message: `A request to ${url.origin} was blocked.` });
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
      stage.pointer.tell({ x: left + x, y: top + y, pressed });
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
        return stage.log.add({ source, kind: 'error', message: message[1], stack: message[2] });
      case 'blocked':
        return blocked(message[1]);
      case 'key':
        return relayKey(message[1]);
      case 'pointer':
        return relayPointer(message[1], message[2], message[3]);
      case 'activate':
        stage.active.value = caller;
        return place.onActivate?.();
    }
  };
}
