import { effect } from '@preact/signals';
import * as z from 'zod/mini';
import type { PermissionName } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { noArguments, shortText } from '../helpers/arguments.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import { type Caller, type Method, method, type Service, type ServiceHost } from '../types.ts';

/** The grant that hears a topic, by its first word. No one hears the page's other topics. */
const HEARD_WITH = new Map<string | undefined, PermissionName>([
  ['conversation', 'conversations'],
  ['project', 'projects'],
  ['app', 'events'],
  ['bundle', 'installed'],
]);

/** What the page around the desktop shares. What it leaves out is empty. */
export default function createPage(host: ServiceHost): Service {
  const list = (name: 'conversations' | 'projects' | 'models'): Method =>
    method({ args: noArguments, permission: name, run: async () => (await host.hostData[name]?.()) ?? [] });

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
      host.runnable.value.map(({ manifest }) => manifest);
    const enabled = (): string[] =>
      manifests().flatMap(({ id, slug }) => (host.layout.enabled.value.includes(id) ? [slug] : []));
    const stops = [
      host.hostData.onEvent?.(tell),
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
          const messages = await host.hostData.messages?.(conversationId);
          if (messages) return messages;
          throw new DeskshopError('not_found', `This page shares no conversation "${conversationId}".`);
        },
      }),
      displayName: method({
        args: noArguments,
        permission: 'profile',
        run: () => host.hostData.user?.displayName ?? '',
      }),
      widgets: method({
        args: noArguments,
        permission: 'installed',
        run: () =>
          host.runnable
            .peek()
            .filter(({ manifest }) => manifest.type === 'widget')
            .map(({ manifest: { slug, name, description, version } }) => ({
              slug,
              name,
              description,
              version,
            })),
      }),
      watch: method({ args: noArguments, permission: 'events', run: watchOnce(watch) }),
    },
  };
}
