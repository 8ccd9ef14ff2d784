import type * as z from 'zod/mini';
import { holdsCode, type Json } from '../bundle/bundle.ts';
import { DeskshopError } from '../bundle/errors.ts';
import type { Permission } from '../bundle/permissions.ts';
import { askBundle } from './ask-bundle.ts';
import type { Caller, Host } from './service.ts';

const ANSWER_TIME = 10_000;

/** A widget that keeps entries of the user's, and gives them through calls that it exposes. */
interface Provider {
  /** True if it is on the desktop, unpaused, and exposes this call. */
  offers(name: string): boolean;
  ask<T>(caller: Caller, name: string, payload: Json, answer: z.ZodMiniType<T>): Promise<T>;
}

/** The widgets whose calls give out the user's entries, and the permission that guards each call. */
const GUARDS = {
  todo: (name: string): Permission => (name === 'list' ? 'todos' : 'todos-write'),
  pomodoro: (): Permission => 'focus',
};

/** What another bundle needs, beyond `calls`, to make this call itself. */
export function guardOf(slug: string, name: string): Permission | undefined {
  return Object.hasOwn(GUARDS, slug) ? GUARDS[slug as keyof typeof GUARDS](name) : undefined;
}

export function providerNamed(host: Host, slug: keyof typeof GUARDS): Provider {
  return {
    offers(name) {
      const manifest = host.entries.peek().find((entry) => entry.manifest.slug === slug)?.manifest;
      if (!manifest || !holdsCode(manifest) || !Object.hasOwn(manifest.exposes, name)) return false;
      return host.layout.cards.peek().some(({ widgetId, paused }) => widgetId === manifest.id && !paused);
    },
    async ask(caller, name, payload, answer) {
      const given = await askBundle(host, { slug, name: slug }, ANSWER_TIME, (frame) =>
        frame.ask(`call:${name}`, { payload, from: caller.slug }, ANSWER_TIME),
      );
      const result = answer.safeParse(given);
      if (result.success) return result.data;
      throw new DeskshopError('not_available', `The answer of "${slug}" to "${name}" cannot be read.`);
    },
  };
}
