import { effect } from '@preact/signals';
import * as z from 'zod/mini';
import type { Json } from '../bundle/bundle.ts';
import { DeskshopError } from '../bundle/errors.ts';
import type { Permission } from '../bundle/permissions.ts';
import { nothing, shortText } from './arguments.ts';
import { type Caller, type Host, type Method, method, type Service } from './service.ts';
import { watchOnce } from './watch-once.ts';

/** The grant that hears a topic, by its first word. No one hears the page's other topics. */
const HEARD_WITH = new Map<string | undefined, Permission>([
  ['conversation', 'conversations'],
  ['project', 'projects'],
  ['app', 'events'],
  ['bundle', 'installed'],
]);

/** What the page around the desktop shares. What it leaves out is empty. */
export default function createPage(host: Host): Service {
  const list = (name: 'conversations' | 'projects' | 'models'): Method =>
    method({ args: nothing, permission: name, run: async () => (await host.page[name]?.()) ?? [] });

  function watch(caller: Caller): () => void {
    const tell = (topic: string, payload: Json): void => {
      const permission = HEARD_WITH.get(topic.split('.')[0]);
      if (permission && caller.has(permission)) caller.send('page', { topic, payload });
    };
    const tellOfNew = (topic: string, slugsNow: () => string[]): (() => void) => {
      let known = slugsNow();
      return effect(() => {
        const slugs = slugsNow();
        for (const slug of slugs) if (!known.includes(slug)) tell(topic, { slug });
        known = slugs;
      });
    };
    const manifests = (): { slug: string; id: string }[] =>
      host.entries.value.map(({ manifest }) => manifest);
    const enabled = (): string[] =>
      manifests().flatMap(({ id, slug }) => (host.layout.enabled.value.includes(id) ? [slug] : []));
    const stops = [
      host.page.onEvent?.(tell),
      tellOfNew('bundle.installed', () => manifests().map(({ slug }) => slug)),
      tellOfNew('bundle.enabled', enabled),
    ];
    return () => {
      for (const stop of stops) stop?.();
    };
  }

  return {
    methods: {
      conversations: list('conversations'),
      projects: list('projects'),
      models: list('models'),
      messages: method({
        args: z.object({ conversationId: shortText }),
        permission: 'conversations',
        async run(_, { conversationId }) {
          const messages = await host.page.messages?.(conversationId);
          if (messages) return messages;
          throw new DeskshopError('not_found', `This page shares no conversation "${conversationId}".`);
        },
      }),
      displayName: method({
        args: nothing,
        permission: 'profile',
        run: () => host.page.user?.displayName ?? '',
      }),
      widgets: method({
        args: nothing,
        permission: 'installed',
        run: () =>
          host.entries
            .peek()
            .filter(({ manifest }) => manifest.type === 'widget')
            .map(({ manifest: { slug, name, description, version } }) => ({
              slug,
              name,
              description,
              version,
            })),
      }),
      watch: method({ args: nothing, permission: 'events', run: watchOnce(watch) }),
    },
  };
}
