import type { WidgetEvent } from './guest-listeners.ts';

/**
 * Sends the page a message that holds a value, and returns whether any listener read that value. Widgets
 * expect different envelopes, and some handle several, so each is tried in turn until one is read.
 */
function offer(key: string, value: unknown, envelope: (holder: object) => object): boolean {
  let wasRead = false;
  const get = (): unknown => {
    wasRead = true;
    return value;
  };
  const data = envelope(Object.defineProperty({}, key, { get, enumerable: true }));
  const event = new MessageEvent('message', { data, origin: location.origin });
  dispatchEvent(Object.defineProperty(event, 'source', { value: window.parent }));
  return wasRead;
}

export function offerEvent(type: 'EVENT' | 'widget:event', event: WidgetEvent, instanceId: string): boolean {
  const { payload, ...rest } = event;
  return offer('payload', payload, (holder) => ({ type, instanceId, payload: Object.assign(holder, rest) }));
}

export function offerInput(type: 'pipeline:input' | 'widget-input', event: WidgetEvent): boolean {
  const fields = { type, portName: event.type, source: event.sourceWidgetId };
  return offer('value', event.payload, (holder) => Object.assign(holder, fields));
}

/** Offers a value under one key of a message's payload, beside other fields. */
export function offerInPayload(type: string, fields: object, key: string, value: unknown): boolean {
  return offer(key, value, (holder) => ({ type, payload: Object.assign(holder, fields) }));
}
