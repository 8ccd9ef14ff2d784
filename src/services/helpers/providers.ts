import type * as z from 'zod/mini';
import { hasCode, type Manifest } from '../../bundle/bundle.ts';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { isOwnCard } from '../../store/share-markers.ts';
import type { CallsContract } from '../calls/contract.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { requestBundle } from './request-bundle.ts';

const REPLY_TIMEOUT_MS = 10_000;

/** A widget that stores the user's data, and shares it through the functions that it exposes. */
interface Provider {
  /** True if the widget has a card of the user's own that is not paused, and exposes this function. */
  exposes(name: string): boolean;
  request<T>(caller: Caller, name: string, payload: Json, replySchema: z.ZodMiniType<T>): Promise<T>;
}

/** The providers by slug, each with the permission that guards a given function. */
const PROVIDERS = {
  todo: (name: string): NamedPermission => (name === 'list' ? 'todos' : 'todos-write'),
  pomodoro: (): NamedPermission => 'focus',
};

const ROLES: Record<keyof typeof PROVIDERS, string> = {
  todo: 'Act as your to-do list: get the to-dos that other widgets add, and tell them what is on it',
  pomodoro: 'Act as your focus timer: tell other widgets when you were focusing',
};

/** Returns what other widgets would entrust to this bundle because of its slug, for the consent sheet. */
export function describeProviderRole(manifest: Manifest): string | undefined {
  const isProvider =
    hasCode(manifest) && Object.keys(manifest.exposes).length > 0 && Object.hasOwn(ROLES, manifest.slug);
  return isProvider ? ROLES[manifest.slug as keyof typeof ROLES] : undefined;
}

/** Returns the permission that another bundle needs, besides `calls`, to call this function directly. */
export function getCallPermission(slug: string, name: string): NamedPermission | undefined {
  return Object.hasOwn(PROVIDERS, slug) ? PROVIDERS[slug as keyof typeof PROVIDERS](name) : undefined;
}

export function getProvider(host: ServiceHost, slug: keyof typeof PROVIDERS): Provider {
  return {
    exposes(name) {
      const manifest = host.runnable.peek().find((record) => record.manifest.slug === slug)?.manifest;
      if (!manifest || !hasCode(manifest) || !Object.hasOwn(manifest.exposes, name)) return false;
      return host.layout.cards
        .peek()
        .some(({ id, widgetId, paused }) => widgetId === manifest.id && !paused && isOwnCard(host.prefs, id));
    },
    async request(caller, name, payload, replySchema) {
      const reply = await requestBundle(host, { slug, name: slug }, REPLY_TIMEOUT_MS, (frame) =>
        frame.channel<CallsContract>('calls').request(name, { payload, from: caller.slug }, REPLY_TIMEOUT_MS),
      );
      const result = replySchema.safeParse(reply);
      if (result.success) return result.data;
      throw new DeskshopError('not_available', `The answer of "${slug}" to "${name}" cannot be read.`);
    },
  };
}
