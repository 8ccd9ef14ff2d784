// What the browser and the server say about shared cards. The browser imports only the types.
import * as z from 'zod';
import { idSchema, personSchema } from './social.ts';

const roleSchema = z.enum(['owner', 'edit', 'read']);
const memberRoleSchema = roleSchema.exclude(['owner']);

const memberSchema = z.object({ person: personSchema, role: roleSchema, isPending: z.boolean() });

export const shareSchema = z.object({
  id: z.string(),
  slug: z.string(),
  widgetId: z.string(),
  label: z.string(),
  owner: personSchema,
  /** The caller's own role. */
  role: roleSchema,
  /** The caller's own card. It is `null` while they are only invited. */
  cardId: z.string().nullable(),
  /** What the owner has installed now, if anything. */
  bundle: z.object({ hash: z.string(), version: z.string() }).nullable(),
  /** Everyone but the owner. Only the owner sees who else is invited. */
  members: z.array(memberSchema),
});

export const shareListSchema = z.object({
  shares: z.array(shareSchema),
  /** What the user has yet to be told, oldest first. */
  notices: z.array(z.object({ id: z.string(), text: z.string() })),
});

export const newMemberSchema = z.object({
  cardId: z.string().min(1).max(1000),
  userId: idSchema,
  role: memberRoleSchema,
});
export const roleChangeSchema = z.object({ role: memberRoleSchema });
export const acceptanceSchema = z.object({
  /** The page that gets the card. By default it is the first. */
  pageId: z.string().max(200).default('home'),
});
export const acceptedSchema = z.object({ cardId: z.string() });
export const seenNoticesSchema = z.object({ ids: z.array(idSchema).max(100) });

export type Share = z.output<typeof shareSchema>;
export type ShareList = z.output<typeof shareListSchema>;
export type ShareMember = z.output<typeof memberSchema>;
export type MemberRole = z.output<typeof memberRoleSchema>;
export type NewMember = z.output<typeof newMemberSchema>;
export type ShareRole = z.output<typeof roleSchema>;
/** The value of the preference that marks a card as shared. */
export type ShareMarker = { slug: string; role: ShareRole };
