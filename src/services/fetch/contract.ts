import * as z from 'zod/mini';
import type { ErrorCode } from '../../common/errors.ts';
import type { FetchReply } from '../../protocol/fetch.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const url = z.string('must be text').check(
  z.maxLength(8000, 'must be at most 8,000 characters'),
  z.refine((text) => /^https?:/i.test(text) && URL.canParse(text), 'must be an http or https URL'),
);

/** Without a `reply`, the frame sends the request itself. If that fails, the cause is `likelyFailure`. */
export interface SendResult {
  reply?: FetchReply;
  likelyFailure?: { code: ErrorCode; message: string };
}

export const methods = {
  /** Returns the code behind `ctx.fetch`, which most frames never need. */
  getScript: { args: noArguments, permission: null, result: returns<string>() },
  /** The handler requires the `network:` permission of the URL's origin. */
  send: {
    args: z.object({
      id: z.number(),
      url,
      method: z.string(),
      headers: z.array(z.tuple([z.string(), z.string()])),
      /** In base64. */
      body: z.optional(z.string()),
      cache: z.enum(['default', 'no-store', 'reload', 'no-cache', 'force-cache']),
      redirect: z.enum(['follow', 'error', 'manual']),
    }),
    permission: null,
    result: returns<SendResult>(),
  },
  abort: { args: z.object({ id: z.number() }), permission: null },
  getIcon: { args: z.object({ url }), permission: 'site-icons', result: returns<string | null>() },
} satisfies Methods;

/** Reads other sites, through the server where the browser is signed in to one. */
export interface FetchContract extends Contract {
  name: 'fetch';
  methods: Signatures<typeof methods>;
}
