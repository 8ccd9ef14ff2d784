import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments, shortText } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

export const methods = {
  conversations: { args: noArguments, permission: 'conversations', result: returns<Json[]>() },
  messages: {
    args: z.object({ conversationId: shortText }),
    permission: 'conversations',
    result: returns<Json[]>(),
  },
  projects: { args: noArguments, permission: 'projects', result: returns<Json[]>() },
  models: { args: noArguments, permission: 'models', result: returns<Json[]>() },
  displayName: { args: noArguments, permission: 'profile', result: returns<string>() },
  widgets: {
    args: noArguments,
    permission: 'installed',
    result: returns<{ slug: string; name: string; description: string; version: string }[]>(),
  },
  /** Starts the `event` events. */
  watch: { args: noArguments, permission: 'events' },
} satisfies Methods;

/** The data that the embedding page shares. Anything that it does not share is empty. */
export interface PageContract extends Contract {
  name: 'page';
  methods: Signatures<typeof methods>;
  events: { event: { topic: string; payload: Json } };
}
