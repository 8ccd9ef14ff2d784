import { effect } from '@preact/signals';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import type { PageContract } from './contract.ts';
import { methods } from './contract.ts';

/** The grant that hears a topic, by its first word. No one hears the page's other topics. */
const HEARD_WITH = new Map<string | undefined, NamedPermission>([
  ['conversation', 'conversations'],
  ['project', 'projects'],
  ['app', 'events'],
  ['bundle', 'installed'],
]);

export default function createPageService(host: ServiceHost): Service<typeof methods> {
  function watch(caller: Caller): () => void {
    const tell = (topic: string, payload: Json): void => {
      const permission = HEARD_WITH.get(topic.split('.')[0]);
      if (permission && caller.has(permission))
        caller.channel<PageContract>('page').send('event', { topic, payload });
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
    methods,
    handlers: {
      conversations: async () => (await host.hostData.conversations?.()) ?? [],
      projects: async () => (await host.hostData.projects?.()) ?? [],
      models: async () => (await host.hostData.models?.()) ?? [],
      async messages(_, { conversationId }) {
        const messages = await host.hostData.messages?.(conversationId);
        if (messages) return messages;
        throw new DeskshopError('not_found', `This page shares no conversation "${conversationId}".`);
      },
      displayName: () => host.hostData.user?.displayName ?? '',
      widgets: () =>
        host.runnable
          .peek()
          .filter(({ manifest }) => manifest.type === 'widget')
          .map(({ manifest: { slug, name, description, version } }) => ({
            slug,
            name,
            description,
            version,
          })),
      watch: watchOnce(watch),
    },
  };
}
