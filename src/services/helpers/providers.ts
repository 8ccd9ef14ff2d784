import type * as z from 'zod/mini';
import { hasCode } from '../../bundle/bundle.ts';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import type { CallsContract } from '../calls/contract.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { requestBundle } from './request-bundle.ts';

const ANSWER_TIME = 10_000;

/** A widget that keeps entries of the user's, and gives them through calls that it exposes. */
interface Provider {
  /** True if it is on the desktop, unpaused, and exposes this call. */
  offers(name: string): boolean;
  ask<T>(caller: Caller, name: string, payload: Json, answer: z.ZodMiniType<T>): Promise<T>;
}

/** The widgets whose calls give out the user's entries, and the permission that guards each call. */
const GUARDS = {
  todo: (name: string): NamedPermission => (name === 'list' ? 'todos' : 'todos-write'),
  pomodoro: (): NamedPermission => 'focus',
};

/** What another bundle needs, beyond `calls`, to make this call itself. */
export function permissionForCall(slug: string, name: string): NamedPermission | undefined {
  return Object.hasOwn(GUARDS, slug) ? GUARDS[slug as keyof typeof GUARDS](name) : undefined;
}

export function getProvider(host: ServiceHost, slug: keyof typeof GUARDS): Provider {
  return {
    offers(name) {
      const manifest = host.runnable.peek().find((record) => record.manifest.slug === slug)?.manifest;
      if (!manifest || !hasCode(manifest) || !Object.hasOwn(manifest.exposes, name)) return false;
      return host.layout.cards.peek().some(({ widgetId, paused }) => widgetId === manifest.id && !paused);
    },
    async ask(caller, name, payload, answer) {
      const given = await requestBundle(host, { slug, name: slug }, ANSWER_TIME, (frame) =>
        frame.channel<CallsContract>('calls').request(name, { payload, from: caller.slug }, ANSWER_TIME),
      );
      const result = answer.safeParse(given);
      if (result.success) return result.data;
      throw new DeskshopError('not_available', `The answer of "${slug}" to "${name}" cannot be read.`);
    },
  };
}
