import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

/** What a job has last put on a card. */
export type WidgetState = { value: Json; updated_at: string };

/** Each concerns only the extension that the caller's bundle was installed from. */
export const methods = {
  getState: { args: noArguments, permission: null, result: returns<WidgetState | null>() },
  pressButton: { args: noArguments, permission: null },
  /** Bodies are in base64. */
  requestDevServer: {
    args: z.object({
      method: z.string(),
      path: z.string().check(z.startsWith('/'), z.maxLength(8000)),
      type: z.optional(z.string()),
      body: z.string(),
    }),
    permission: null,
    result: returns<{ status: number; type: string; body: string }>(),
  },
} satisfies Methods;

/** Between an extension's bundle and its record on the server. */
export interface ExtensionsContract extends Contract {
  name: 'extensions';
  methods: Signatures<typeof methods>;
  events: { state: WidgetState | null };
}
