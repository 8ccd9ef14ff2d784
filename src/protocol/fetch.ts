// What the browser and the server say about requests to other sites. The browser imports only the types.
import * as z from 'zod';
import { isOrigin } from '../bundle/permissions.ts';

const MAX_URL_LENGTH = 8000;
const MAX_HEADER_LENGTH = 16_000;

const httpUrl = z.url({ protocol: /^https?$/ }).max(MAX_URL_LENGTH);
const origin = z
  .string()
  .max(300)
  .refine(
    (text) => /^http/.test(text) && isOrigin(text) && URL.canParse(text) && new URL(text).origin === text,
    'must be an origin with no path, such as http://192.168.1.2:8080',
  );
const headers = z.array(z.tuple([z.string().max(200), z.string().max(MAX_HEADER_LENGTH)]));

/** One publisher's bundle. `publisher` is its catalog's key, or else its catalog, or else its content hash. */
const bundleSchema = z.object({
  slug: z.string().regex(/^[\w.-]{1,200}$/),
  publisher: z.string().regex(/^[!-~]{1,2100}$/),
});

export const fetchRequestSchema = z.object({
  url: httpUrl,
  method: z
    .string()
    .regex(/^(?!(CONNECT|TRACE|TRACK)$)[A-Z-]{1,30}$/, 'must be a method such as GET or POST')
    .default('GET'),
  headers: headers.max(100).default([]),
  body: z.base64().optional(),
  cache: z.enum(['default', 'no-store', 'reload', 'no-cache', 'force-cache']).default('default'),
  redirect: z.enum(['follow', 'error', 'manual']).default('follow'),
  /** The bundle that asks. Only its own credentials are filled in. */
  bundle: bundleSchema.optional(),
  /** The other origins that it was granted. A redirect reaches a private address only on one of these. */
  grantedOrigins: z.array(z.string()).default([]),
});

const fetchReplySchema = z.object({
  url: z.string(),
  redirected: z.boolean(),
  status: z.int(),
  statusText: z.string(),
  headers: z.array(z.tuple([z.string(), z.string()])),
  /** In base64. */
  body: z.string(),
});

/** A source that fails is a result of the call, and not an error of the API. */
export const fetchResultSchema = z.union([
  z.object({ ok: z.literal(true), reply: fetchReplySchema }),
  z.object({
    ok: z.literal(false),
    error: z.object({
      code: z.string(),
      message: z.string(),
      /** The origin that needs a grant or an administrator's approval. */
      origin: z.string().optional(),
    }),
  }),
]);

export const iconRequestSchema = z.object({ origin });
export const iconResultSchema = z.object({ dataUrl: z.string().nullable() });

export const newCredentialSchema = z.object({
  bundle: bundleSchema,
  label: z.string().regex(/^[^\p{Cc}\p{Cs}]{1,200}$/u, 'must be 1 to 200 characters on one line'),
  origins: z.array(origin).min(1).max(50),
  secret: z.string().regex(/^[^\p{Cc}\p{Cs}]{4,8000}$/u, 'must be 4 to 8,000 characters on one line'),
});

export const credentialSchema = newCredentialSchema
  .omit({ secret: true })
  .extend({ id: z.string(), placeholder: z.string(), createdAt: z.iso.datetime() });
export const credentialListSchema = z.object({ credentials: z.array(credentialSchema) });

export const originBodySchema = z.object({ origin });
export const allowedOriginsSchema = z.object({
  /** One with `isFixed` comes from `--allow-origin`, and cannot be removed through the API. */
  origins: z.array(z.object({ origin: z.string(), isFixed: z.boolean() })),
  requests: z.array(z.object({ origin: z.string(), userName: z.string(), requestedAt: z.iso.datetime() })),
});

export type BundleIdentity = z.infer<typeof bundleSchema>;
export type FetchRequest = z.infer<typeof fetchRequestSchema>;
export type FetchReply = z.infer<typeof fetchReplySchema>;
export type FetchResult = z.infer<typeof fetchResultSchema>;
export type IconResult = z.infer<typeof iconResultSchema>;
export type NewCredential = z.infer<typeof newCredentialSchema>;
export type Credential = z.infer<typeof credentialSchema>;
export type CredentialList = z.infer<typeof credentialListSchema>;
export type AllowedOrigins = z.infer<typeof allowedOriginsSchema>;
