import { isPagePath } from '../../bundle/paths.ts';
import { sleep } from '../../common/time.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { importModule } from '../../sandbox/guest/modules.ts';
import { showPage } from '../../sandbox/guest/page.ts';
import { replaceParent } from '../../sandbox/guest/parent.ts';
import type { Teardown } from '../../sdk/context.ts';
import { createWidgetSession, type WidgetSession } from './guest-api.ts';
import { type Bus, createBus } from './guest-bus.ts';
import { answerRequest } from './guest-requests.ts';
import { applyStage, TOKENS } from './guest-stage.ts';
import type { SocialAdapter, SocialGuest, WidgetLink } from './social/adapter.ts';

interface Messages extends Pick<WidgetLink, 'post' | 'repeatInit'> {
  /** Call it once the page has loaded. */
  flushHandshakes(): void;
}

/** Answers the messages that widgets post themselves. */
function handleMessages(guest: Guest, bus: Bus, session: WidgetSession, social?: SocialAdapter): Messages {
  const instanceId = guest.cardId;
  /** Handshakes wait for the page to load, so that each is answered once, when the page's listeners exist. */
  let pendingHandshakes: Set<string> | undefined = new Set(['INIT']);

  function sendHandshake(type: string): void {
    if (pendingHandshakes) {
      pendingHandshakes.add(type);
      return;
    }
    post({ type, instanceId, payload: session.context() });
    if (type === 'widget:init') post({ type: 'widget:theme', payload: TOKENS });
  }

  const post = replaceParent((message) => {
    const { type, payload, ...flat } = Object(message);
    const inner = Object(payload);
    social?.onMessage?.(type);
    switch (type) {
      case 'READY':
        return sendHandshake('INIT');
      case 'widget:ready':
      case 'widget:requestInit':
        return sendHandshake('widget:init');
      case 'widget:emit':
      case 'widget:broadcast':
      case 'EVENT': {
        const name = inner.type ?? inner.event;
        return typeof name === 'string'
          ? bus.emit(name, inner.payload ?? inner.data, inner.scope)
          : undefined;
      }
      case 'widget:output':
      case 'OUTPUT': {
        const { name, outputId = name, portName = outputId, data, value = data } = { ...inner, ...flat };
        return bus.emitOutput(portName, value);
      }
      case 'STATE_PATCH':
        return session.setState(payload);
      case 'widget:request':
      case 'REQUEST': {
        const reply = (fields: object): void =>
          post({
            type: type === 'REQUEST' ? 'RESPONSE' : 'widget:response',
            instanceId,
            payload: { requestId: inner.requestId, ...fields },
          });
        return void answerRequest(guest, inner.action, inner.data, social).then(
          (result) => reply({ result }),
          (error) => reply({ error: error.message }),
        );
      }
    }
  });

  return {
    post,
    repeatInit: () => sendHandshake('widget:init'),
    flushHandshakes() {
      const handshakes = [...(pendingHandshakes ?? [])];
      pendingHandshakes = undefined;
      handshakes.forEach(sendHandshake);
    },
  };
}

async function runModule(guest: Guest, api: object): Promise<void> {
  guest.container.style.padding = '0';
  const exported = await importModule(guest, guest.manifest.entry);
  const start = [exported.default, exported.init, exported.render].find((each) => typeof each === 'function');
  await start?.(guest.container, api);
}

export default async function runStickerNest(guest: SocialGuest): Promise<Teardown> {
  const social: SocialAdapter | undefined = guest.createSocialAdapter?.({
    sendEvent: (name, payload) => bus.sendEvent(name, payload),
    sendInput: (port, value) => bus.sendInput(port, value),
    post: (message) => messages.post(message),
    repeatInit: () => messages.repeatInit(),
  });
  const bus = createBus(guest, social);
  const session = createWidgetSession(guest, bus, social);
  Object.assign(window, { WidgetAPI: session.api });
  const messages = handleMessages(guest, bus, session, social);
  await applyStage(guest);

  const { entry } = guest.manifest;
  await (isPagePath(entry) ? showPage(guest, entry) : runModule(guest, session.api));
  // What the page posted while it loaded arrives first.
  await sleep();
  bus.open();
  session.mount();
  messages.flushHandshakes();
  social?.open();
  return session.destroy;
}
