import { effect } from '@preact/signals';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { methods, type PageContract } from './contract.ts';

/**
 * The permission that is needed to receive a topic, by the topic's first word. Other topics are never
 * forwarded.
 */
const TOPIC_PERMISSIONS = new Map<string | undefined, NamedPermission>([
  ['conversation', 'conversations'],
  ['project', 'projects'],
  ['app', 'events'],
  ['bundle', 'installed'],
]);

export default function createPageService(host: ServiceHost): Service<typeof methods> {
  function watch(caller: Caller): () => void {
    const sendEvent = (topic: string, payload: Json): void => {
      const permission = TOPIC_PERMISSIONS.get(topic.split('.')[0]);
      if (permission && caller.has(permission))
        caller.channel<PageContract>('page').send('event', { topic, payload });
    };
    const watchNewSlugs = (topic: string, getSlugs: () => string[]): (() => void) => {
      let known = getSlugs();
      return effect(() => {
        const slugs = getSlugs();
        for (const slug of slugs) if (!known.includes(slug)) sendEvent(topic, { slug });
        known = slugs;
      });
    };
    const getManifests = (): { slug: string; id: string }[] =>
      host.runnable.value.map(({ manifest }) => manifest);
    const getEnabledSlugs = (): string[] =>
      getManifests().flatMap(({ id, slug }) => (host.layout.enabled.value.includes(id) ? [slug] : []));
    const stops = [
      host.hostData.onEvent?.(sendEvent),
      watchNewSlugs('bundle.installed', () => getManifests().map(({ slug }) => slug)),
      watchNewSlugs('bundle.enabled', getEnabledSlugs),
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
