import type { Guest } from '../../sandbox/guest/guest.ts';
import { importModule } from '../../sandbox/guest/modules.ts';
import { showPage } from '../../sandbox/guest/page.ts';
import { replaceParent } from '../../sandbox/guest/parent.ts';
import type { Teardown } from '../../sdk/context.ts';
import { createSession, type Session, unavailable } from './guest-api.ts';
import { type Bus, createBus } from './guest-bus.ts';
import { setStage, TOKENS } from './guest-stage.ts';

/** Answers the messages that widgets post themselves. Returns the function to call once the page has loaded. */
function answerMessages(guest: Guest, bus: Bus, session: Session): () => void {
  const instanceId = guest.cardId;
  /** Greetings wait for the page to load, so that each is answered once, when its listeners are there. */
  let waiting: Set<string> | undefined = new Set(['INIT']);

  function greet(type: string): void {
    if (waiting) return void waiting.add(type);
    post({ type, instanceId, payload: session.context() });
    if (type === 'widget:init') post({ type: 'widget:theme', payload: TOKENS });
  }

  const post = replaceParent((message) => {
    const { type, payload, ...flat } = Object(message);
    const inner = Object(payload);
    switch (type) {
      case 'READY':
        return greet('INIT');
      case 'widget:ready':
      case 'widget:requestInit':
        return greet('widget:init');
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
        const { outputId, portName = outputId, data, value = data } = { ...inner, ...flat };
        return bus.emitOutput(portName, value);
      }
      case 'STATE_PATCH':
        return session.setState(payload);
      case 'widget:request':
      case 'REQUEST': {
        const reply = { requestId: inner.requestId, error: unavailable(inner.action).message };
        return post({
          type: type === 'REQUEST' ? 'RESPONSE' : 'widget:response',
          instanceId,
          payload: reply,
        });
      }
    }
  });

  return () => {
    const greetings = [...(waiting ?? [])];
    waiting = undefined;
    greetings.forEach(greet);
  };
}

async function runModule(guest: Guest, api: object): Promise<void> {
  guest.container.style.padding = '0';
  const exported = await importModule(guest, guest.manifest.entry);
  const start = [exported.default, exported.init, exported.render].find((each) => typeof each === 'function');
  await start?.(guest.container, api);
}

export default async function runStickerNest(guest: Guest): Promise<Teardown> {
  const bus = createBus(guest);
  const session = createSession(guest, bus);
  Object.assign(window, { WidgetAPI: session.api });
  const greet = answerMessages(guest, bus, session);
  await setStage(guest);

  const { entry } = guest.manifest;
  await (/\.html?$/i.test(entry) ? showPage(guest, entry) : runModule(guest, session.api));
  // What the page posted while it loaded arrives first.
  await new Promise((resolve) => setTimeout(resolve));
  bus.open();
  session.mount();
  greet();
  return session.destroy;
}
