// What the browser and the server say about connectors. The browser imports only the types.
import * as z from 'zod';
import type { Json } from '../common/json.ts';

/** `z.json()` cannot be turned into OpenAPI. A request's body has been parsed as JSON already. */
const json = z.unknown() as z.ZodType<Json, Json>;
const params = z.record(z.string(), json);

const connectorName = z
  .string()
  .regex(
    /^[a-z\d][\w.-]{0,49}$/i,
    'must be up to 50 letters, digits, dots, hyphens or underscores, such as "my-notes"',
  );
const text = z
  .string()
  .min(1)
  .max(4000)
  .regex(/^[^\0]*$/, 'must not have a NUL character');
const url = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).max(2000);

/** What an administrator enters. The server keeps it encrypted. */
export const connectorSettingsSchema = z.discriminatedUnion('kind', [
  z
    .object({
      name: connectorName,
      kind: z.literal('mcp'),
      url: url.optional(),
      /** Sent as a bearer token. */
      token: z
        .string()
        .regex(/^[!-~]{1,4000}$/, 'must be ASCII with no spaces')
        .optional(),
      command: text.optional(),
      args: z
        .array(text.or(z.literal('')))
        .max(100)
        .optional(),
      env: z.record(z.string().regex(/^[a-z_]\w*$/i), text.or(z.literal(''))).optional(),
    })
    .refine((settings) => !settings.url !== !settings.command, 'needs either "url" or "command"'),
  z.object({ name: connectorName, kind: z.literal('limacharlie'), url, secret: text }),
  z.object({ name: connectorName, kind: z.literal('imperal'), path: text }),
]);

export type ConnectorSettings = z.output<typeof connectorSettingsSchema>;
export type ConnectorKind = ConnectorSettings['kind'];

export const EFFECTS = ['read', 'write', 'destructive'] as const;
export type Effect = (typeof EFFECTS)[number];

const functionSchema = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  /** A JSON Schema. */
  parameters: json,
  effect: z.enum(EFFECTS),
});

const viewSchema = z.object({ name: z.string(), title: z.string(), kind: z.enum(['card', 'window']) });

export const connectorSchema = z.object({
  name: z.string(),
  kind: z.string(),
  title: z.string(),
  /** The slug of its bundle in the Shop. */
  slug: z.string(),
  status: z.enum(['ok', 'failing']),
  /** Why it is failing. */
  problem: z.string().optional(),
  statusChangedAt: z.iso.datetime(),
  /** Its URL, command or folder. Only an administrator is told. */
  location: z.string().optional(),
  functions: z.array(functionSchema),
  views: z.array(viewSchema),
  events: z.array(z.string()),
});

export const connectorListSchema = z.object({
  connectors: z.array(connectorSchema),
  allowsPrograms: z.boolean(),
});

export const callRequestSchema = z.object({
  function: z.string().max(200),
  params: params.default({}),
  /** Makes a destructive function fail with `confirmation_required` instead of running. */
  needsConfirmation: z.boolean().optional(),
  /** True for a call from one of the connector's own views. */
  fromView: z.boolean().optional(),
  /** True if the view calls because the user has pressed one of the desktop's own controls in it. */
  forUser: z.boolean().optional(),
});

const viewData = json.optional();

export const callResultSchema = z.union([
  z.object({ ok: z.literal(true), data: json, summary: z.string().optional(), viewData }),
  z.object({
    ok: z.literal(false),
    error: z.object({ code: z.string(), message: z.string() }),
    viewData,
  }),
]);

export const viewRequestSchema = z.object({ method: z.string().max(200), params: params.default({}) });

export const activitySchema = z.object({
  /** The caller's own, newest first. */
  calls: z.array(
    z.object({
      name: z.string(),
      startedAt: z.iso.datetime(),
      durationMs: z.int(),
      error: z.string().optional(),
    }),
  ),
  /** What the connector has logged on this node. Only an administrator gets it. */
  log: z.array(z.string()),
});

export const notificationListSchema = z.object({
  notifications: z.array(z.object({ connector: z.string(), text: z.string() })),
});

export type ConnectorFunction = z.output<typeof functionSchema>;
export type ConnectorView = z.output<typeof viewSchema>;
export type ConnectorInfo = z.output<typeof connectorSchema>;
export type ConnectorList = z.output<typeof connectorListSchema>;
export type CallRequest = z.output<typeof callRequestSchema>;
export type CallParams = CallRequest['params'];
/** `summary` is a sentence for the user. `viewData` is whatever else the connector's own views need, and only they get it. */
export type CallResult = z.output<typeof callResultSchema>;
export type ConnectorActivity = z.output<typeof activitySchema>;
export type NotificationList = z.output<typeof notificationListSchema>;

const eventSchema = z.object({
  name: z.string(),
  /** Under 4,000 bytes as JSON. A larger one is left out. */
  data: json.optional(),
});

/** What the server sends on a user's socket. `missed` says that events may have been lost. */
export const connectorMessageSchema = z.union([
  z.object({ type: z.literal('event'), connector: z.string(), event: eventSchema }),
  z.object({ type: z.literal('notifications') }),
  z.object({ type: z.literal('missed') }),
]);

export type ConnectorEvent = z.output<typeof eventSchema>;
export type ConnectorMessage = z.output<typeof connectorMessageSchema>;
