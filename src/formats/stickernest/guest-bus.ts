import type { Guest } from '../../sandbox/guest/guest.ts';
import type { Unsubscribe } from '../../sdk/context.ts';
import type { DocumentsContract } from '../../services/documents/contract.ts';
import type { EventsContract } from '../../services/events/contract.ts';
import { createListeners } from '../listeners.ts';
import { adaptHandler, type Handler, type WidgetEvent } from './guest-listeners.ts';
import { offerEvent, offerInPayload, offerInput } from './guest-messages.ts';
import type { Extra } from './manifest.ts';
import type { SocialAdapter, WidgetLink } from './social/adapter.ts';

/** Events and ports, which in StickerNest are one thing. */
export interface Bus extends Pick<WidgetLink, 'sendEvent' | 'sendInput'> {
  on(name: string, handler: Handler): Unsubscribe;
  onInput(port: string, handler: Handler): Unsubscribe;
  /** Broadcasts, and also sends on the output of that name. */
  emit(name: string, payload?: unknown, scope?: string): void;
  emitOutput(port: string, value?: unknown): void;
  /** Starts delivery. Call it once the page's listeners are in place. */
  open(): void;
}

export function createBus(guest: Guest, social?: SocialAdapter): Bus {
  const { ctx, cardId, manifest } = guest;
  const { knowsPipeline } = manifest.extra as Extra;
  const events = createListeners<[WidgetEvent]>(guest.report);
  const inputs = createListeners<[unknown, unknown]>(guest.report);
  const isOutput = (name: string): boolean => manifest.outputs.some(({ id }) => id === name);
  const createEvent = (
    type: string,
    payload: unknown,
    from: string,
    scope: WidgetEvent['scope'],
  ): WidgetEvent => ({
    type,
    payload,
    scope,
    sourceWidgetId: from,
    timestamp: Date.now(),
  });

  const broadcasts = guest.channel<EventsContract>('events');
  const usesBroadcasts = manifest.permissions.includes('events');
  // The card itself offers a permission that was not granted, and wires work without it.
  function reportUnlessDenied(error: { code?: string }): void {
    if (error.code !== 'permission_denied') guest.report(error);
  }

  /** Returns whether anything listened for it by name, or read it. */
  function receiveBroadcast(event: WidgetEvent): boolean {
    const hasListener = events.emit(event.type, event);
    events.emit('*', event);
    return offerEvent('EVENT', event, cardId) || offerEvent('widget:event', event, cardId) || hasListener;
  }

  /** A widget can listen in several ways. A wired value goes only to the first one that accepts it. */
  function receiveInput(event: WidgetEvent): boolean {
    const { type: portName, payload: value, sourceWidgetId: source } = event;
    const wrapped = { ...event, type: 'pipeline:input', payload: { portName, value, source } };
    const offerInEnvelope = (each: WidgetEvent): boolean =>
      offerEvent('widget:event', each, cardId) || offerEvent('EVENT', each, cardId);
    return (
      inputs.emit(portName, value, source) ||
      events.emit(portName, event) ||
      events.emit(wrapped.type, wrapped) ||
      offerInput('pipeline:input', event) ||
      offerInput('widget-input', event) ||
      events.emit('*', event) ||
      (knowsPipeline && offerInEnvelope(wrapped)) ||
      offerInEnvelope(event) ||
      offerInPayload('widget:input', { name: portName }, 'value', value)
    );
  }

  function emitOutput(port: string, value: unknown): void {
    social?.onOutput?.(port, value);
    if (isOutput(port)) ctx.ports.emit(port, value);
  }

  return {
    on: (name, handler) => events.add(name, adaptHandler(handler, name)),
    onInput: inputs.add,
    emit(name, payload, scope) {
      emitOutput(name, payload);
      if (scope === 'widget') events.emit(name, createEvent(name, payload, manifest.slug, scope));
      else if (social?.isServerEvent?.(name)) social.onEmit?.(name, payload);
      // A social widget's outputs carry what only the user may see, so they go only where the user has wired them.
      else if (usesBroadcasts && !(social && isOutput(name))) {
        broadcasts
          .call('publish', { topic: name, payload, unlessWired: isOutput(name) })
          .catch(reportUnlessDenied);
      }
    },
    emitOutput,
    sendEvent(name, payload) {
      const event = createEvent(name, structuredClone(payload), 'desktop', 'canvas');
      if (!receiveBroadcast(event)) offerInPayload('widget:event', { event: name }, 'data', event.payload);
    },
    sendInput: (port, value) => void receiveInput(createEvent(port, value, 'desktop', 'canvas')),
    open() {
      ctx.ports.on('*', (value, port, from) =>
        receiveInput(
          createEvent(port, social?.onInput ? social.onInput(port, value) : value, from, 'canvas'),
        ),
      );
      broadcasts.on('*', ({ topic, payload, from }) => {
        // Another widget must not be able to speak for the server.
        if (!social?.isServerEvent?.(topic)) receiveBroadcast(createEvent(topic, payload, from, 'canvas'));
      });
      if (usesBroadcasts) broadcasts.call('subscribe', { topic: '*' }).catch(reportUnlessDenied);
      const documents = guest.channel<DocumentsContract>('documents');
      for (const name of ['created', 'updated', 'deleted'] as const) {
        documents.on(name, (payload) =>
          receiveBroadcast(createEvent(`document:${name}`, payload, 'desktop', 'canvas')),
        );
      }
      if (manifest.permissions.includes('documents')) documents.notify('watch');
    },
  };
}
