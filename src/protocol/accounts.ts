// What the browser and the server say about accounts. The browser imports only the types.
import * as z from 'zod';
import { SERVER_LIMITS } from './limits.ts';

/** Every time in the API is ISO 8601 text. */
const time = z.iso.datetime();
const plainText = z
  .string()
  .trim()
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), 'must not have control characters');
const userName = plainText.min(1).max(64);
const label = plainText.min(1).max(100);
const newPassword = z.string().min(SERVER_LIMITS.minPasswordLength).max(1024);
const linkCode = z.string().min(1).max(200);

export const errorSchema = z.looseObject({
  error: z.string(),
  code: z.string(),
  /** The explanation, where `error` is a short fixed text. */
  message: z.string().optional(),
});

export const healthSchema = z.object({
  status: z.literal('ok'),
  version: z.string(),
  /** The name of the OpenID Connect provider, if there is one. */
  oidcProvider: z.string().nullable(),
});

export const roleSchema = z.enum(['owner', 'admin', 'member']);
const assignableRole = roleSchema.exclude(['owner']);
export const userSchema = z.object({ id: z.string(), name: z.string(), role: roleSchema });
const storageSchema = z.object({ usedBytes: z.number(), quotaBytes: z.number() });

/** Without it, the device is named after its `User-Agent`. */
const deviceName = label.optional();
export const signInSchema = z.object({
  name: plainText.max(64),
  password: z.string().max(1024),
  deviceName,
});
export const linkSignInSchema = z.object({ code: linkCode, deviceName });
export const pairSchema = z.object({ otp: z.string().max(20), deviceName });
export const checkInvitationSchema = z.object({ code: linkCode });
export const acceptInvitationSchema = z.object({
  code: linkCode,
  name: userName,
  password: newPassword,
  deviceName,
});
export const sessionSchema = z.object({ token: z.string(), user: userSchema });

export const pairingCodeSchema = z.object({
  code: z.string(),
  expiresAt: time,
  /** The link for the QR code. It is `null` if no other device can reach the server. */
  url: z.string().nullable(),
});

export const accountSchema = z.object({
  user: userSchema,
  hasPassword: z.boolean(),
  /** Whether the account can be opened through the OpenID Connect provider. */
  hasOidc: z.boolean(),
  storage: storageSchema,
});
export const renameAccountSchema = z.object({ name: userName });
/** `currentPassword` is required if the account has one. */
export const changePasswordSchema = z.object({
  currentPassword: z.string().max(1024).optional(),
  password: newPassword,
});
/** The account's name, typed again as a confirmation. */
export const deleteAccountSchema = z.object({ name: z.string().max(64) });

export const deviceSchema = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: time,
  lastSeenAt: time,
  isCurrent: z.boolean(),
});
export const deviceListSchema = z.object({ devices: z.array(deviceSchema) });
export const renameDeviceSchema = z.object({ name: label });

/** `all` may do what the user may. `data` may only use the data route, and `data:read` may only read it. */
export const tokenScopeSchema = z.enum(['all', 'data', 'data:read']);
export const apiTokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  scope: tokenScopeSchema,
  createdAt: time,
  lastUsedAt: time.nullable(),
});
export const apiTokenListSchema = z.object({ tokens: z.array(apiTokenSchema) });
export const createApiTokenSchema = z.object({ name: label, scope: tokenScopeSchema.default('all') });
export const newApiTokenSchema = apiTokenSchema.extend({ token: z.string() });

export const managedUserSchema = userSchema.extend({
  createdAt: time,
  lastSeenAt: time.nullable(),
  storage: storageSchema,
});
export const userListSchema = z.object({ users: z.array(managedUserSchema) });
export const createUserSchema = z.object({
  name: userName,
  password: newPassword,
  role: assignableRole.default('member'),
});
export const updateUserSchema = z.object({ role: assignableRole });

export const invitationSchema = z.object({
  id: z.string(),
  role: assignableRole,
  createdAt: time,
  expiresAt: time,
});
export const invitationListSchema = z.object({ invitations: z.array(invitationSchema) });
export const createInvitationSchema = z.object({ role: assignableRole.default('member') });
export const newInvitationSchema = invitationSchema.extend({ url: z.string() });

/** What follows `#sign-in-error=` when a sign-in through the OpenID Connect provider fails. */
export type OidcErrorCode = 'oidc_failed' | 'no_account' | 'already_linked' | 'invalid_invitation';

export type Health = z.infer<typeof healthSchema>;
export type Role = z.infer<typeof roleSchema>;
export type User = z.infer<typeof userSchema>;
export type Session = z.infer<typeof sessionSchema>;
export type PairingCode = z.infer<typeof pairingCodeSchema>;
export type Account = z.infer<typeof accountSchema>;
export type Device = z.infer<typeof deviceSchema>;
export type TokenScope = z.infer<typeof tokenScopeSchema>;
export type ApiToken = z.infer<typeof apiTokenSchema>;
export type NewApiToken = z.infer<typeof newApiTokenSchema>;
export type ManagedUser = z.infer<typeof managedUserSchema>;
export type Invitation = z.infer<typeof invitationSchema>;
export type NewInvitation = z.infer<typeof newInvitationSchema>;
