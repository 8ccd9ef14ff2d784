import type { Guest } from '../../../sandbox/guest/guest.ts';
import { codedError } from '../../../sandbox/guest/rpc.ts';
import type { SocialEvent } from '../../../sdk/social.ts';
import type { SocialAdapter, WidgetLink } from './adapter.ts';
import { createChannels } from './channels.ts';
import { createChat } from './chat.ts';
import { createComments } from './comments.ts';
import { createContext, type Feature, readMe } from './context.ts';
import { createFeed } from './feed.ts';
import { createNotifications } from './notifications.ts';
import { createPeople } from './people.ts';
import { createPresence } from './presence.ts';
import { toSafeData } from './safe-text.ts';
import { createSavedLists } from './saved-lists.ts';
import { toUser } from './shapes.ts';
import { createTyping } from './typing.ts';
import { SERVER_EVENT, type SocialUsage } from './usage.ts';

const SERVER_EVENT_NAME = new RegExp(`^(?:${SERVER_EVENT.source})$`);

type Table = 'reads' | 'writes' | 'emits' | 'outputs' | 'inputs';

/** Serves StickerNest's social requests and events from `ctx.social`. */
export function createAdapter(guest: Guest, link: WidgetLink, usage: SocialUsage): SocialAdapter {
  const lists = createSavedLists(guest);
  let hasOwnClient = false;
  const context = createContext(
    guest,
    { ...link, repeatInit: () => hasOwnClient && link.repeatInit() },
    usage,
    lists,
  );
  const channels = createChannels(context);
  const features: Feature[] = [
    createPeople(context),
    createFeed(context, () => lists.markShown('activities')),
    channels,
    createChat(context),
    createTyping(context, channels.findChannel),
    createComments(context),
    createNotifications(context),
    createPresence(context),
  ];
  let isOpen = false;
  const earlyEvents: SocialEvent[] = [];

  function findAll<Name extends Table>(table: Name, name: string): NonNullable<Feature[Name]>[string][] {
    return features.flatMap((feature) => {
      const handlers = feature[table] ?? {};
      return Object.hasOwn(handlers, name) ? Reflect.get(handlers, name) : [];
    });
  }

  /** The chat takes a message with no user id for its own, so the user comes before anything else. */
  async function sendUser(): Promise<void> {
    const payload = toUser(await readMe(context));
    link.sendEvent('social:current-user', payload);
    if (usage.mentions('widget:user-info')) link.post({ type: 'widget:user-info', payload });
  }

  async function load(): Promise<void> {
    try {
      context.me = await context.social.getMe();
    } catch (error) {
      if (context.me && Object(error).code === 'not_available') {
        context.me = undefined;
        for (const feature of features) feature.clear?.();
      }
      throw error;
    }
    await sendUser();
    await Promise.all(features.map((feature) => feature.load?.().catch(context.fail)));
  }

  function receive(event: SocialEvent): void {
    if (event.type === 'reset') {
      context.run(load);
      context.repeatInit();
      return;
    }
    context.run(() => {
      for (const feature of features) feature.onEvent?.(event);
    });
    if (event.type !== 'profile') return;
    context.run(async () => {
      if (!context.me || event.person.id !== context.me.id) return;
      Object.assign(context.me, event.person);
      await sendUser();
    });
  }

  if (usage.listens) {
    guest.ctx.social.onEvent((event) => {
      if (isOpen) receive(toSafeData(event));
      else earlyEvents.push(toSafeData(event));
    });
  }

  return {
    open() {
      isOpen = true;
      context.run(load);
      earlyEvents.splice(0).forEach(receive);
    },
    async request(action, data) {
      const name = action.replace('social:', '');
      const [read] = findAll('reads', name);
      const [write] = findAll('writes', name);
      try {
        if (read) return await context.enqueue(() => read(Object(data)));
        if (write) return await write(Object(data));
        throw codedError(
          'invalid_arguments',
          `"${action}" is not available: this desktop has no such request.`,
        );
      } catch (error) {
        context.fail(error, write && 'That was not saved.');
        throw error;
      }
    },
    isServerEvent: (name) => SERVER_EVENT_NAME.test(name),
    onMessage(type) {
      if (type === 'widget:request') hasOwnClient = true;
      // Before the mount, `open` answers both.
      else if (isOpen && type === 'widget:request-user') context.run(sendUser);
      else if (isOpen && type === 'widget:subscribe-events') context.run(load);
    },
    onEmit(name, payload) {
      for (const handle of findAll('emits', name)) handle(Object(payload));
    },
    onOutput(port, value) {
      for (const handle of findAll('outputs', port)) handle(Object(value));
    },
    onInput(port, value) {
      if (port === 'canvasId' || port === 'canvas.set') {
        context.canvasId = String(value ?? '');
        context.run(load);
      }
      return findAll('inputs', port).reduce((current, convert) => convert(current), value);
    },
    toSafeState: lists.toSafeState,
    onState(patch) {
      for (const feature of features) feature.onState?.(patch);
      return lists.onState(patch);
    },
  };
}
