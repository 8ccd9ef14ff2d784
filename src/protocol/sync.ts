// What the browser and the server say to keep records in step. The browser imports only the types.
import * as z from 'zod';
import { SERVER_LIMITS } from './limits.ts';

/** A stream counts its commits. A record has the number of the commit that last wrote it, and 0 means never. */
const revision = z.int().min(0);

const recordFields = {
  key: z
    .string()
    .regex(/^(data\/[^/]*\/[^/]*\/|(card|page|pref|install)\/.)/s, 'must name a record that syncs'),
  /** The version of the record's type. */
  version: z.int().min(1).max(1_000_000),
  /** `null` is a deletion. */
  text: z.string().nullable(),
  /** Set if a device has put back what the server lost: the revision that this text had before. */
  recovers: revision.optional(),
};

/** A text that gave way in a merge. It goes to the history. */
const losingValueSchema = z.object({
  text: z.string(),
  /** True if it is the server's text, and false if it is the pushing device's. */
  isRemote: z.boolean(),
  /** True if the user should be told. */
  notify: z.boolean(),
});

const outgoingChangeSchema = z.object({
  ...recordFields,
  baseRevision: revision,
  /** True if a widget wrote it with no input from the user. */
  isAutomatic: z.boolean().optional(),
  losers: z.array(losingValueSchema).max(SERVER_LIMITS.losersPerChange).optional(),
});

const pushSchema = z.object({
  /** Random. Repeating the latest push returns its result again, and changes nothing. */
  id: z.string().regex(/^[\w-]{1,64}$/),
  changes: z.array(outgoingChangeSchema).max(SERVER_LIMITS.changesPerPush),
});

export const syncRequestSchema = z.object({
  /** From the last reply. It is `null` on a device that has received nothing. */
  cursor: z.string().max(1000).nullable(),
  push: pushSchema.optional(),
});

const changeSchema = z.object({
  ...recordFields,
  revision,
  /** The latest revision of this record that was not automatic. */
  editedRevision: revision,
});

const pushResultSchema = z.object({
  /** The revision of every change that is not rejected. It is 0 if no text has changed. */
  revision,
  /** Each names a change by its index. `stale` means that the record has changed since `baseRevision`. */
  rejected: z.array(z.object({ index: z.int(), reason: z.enum(['stale', 'quota', 'missing_file']) })),
});

export const syncReplySchema = z.object({
  cursor: z.string(),
  revision,
  /** What came after the cursor, apart from the push. */
  changes: z.array(changeSchema),
  hasMore: z.boolean(),
  pushed: pushResultSchema.optional(),
  /**
   * Set if the server cannot go on from the cursor, as after a restore from a backup. It is the last revision that
   * both sides know. The push is ignored, and `changes` starts a list of every record.
   */
  commonRevision: revision.optional(),
});

/** The reply that a pull from `baseCursor` would get. */
const deltaSchema = syncReplySchema
  .omit({ pushed: true, commonRevision: true })
  .extend({ baseCursor: z.string() });

/** The only message on a socket. The server sends one on connecting, and one after each commit. */
export const socketMessageSchema = z.object({
  revision: z.int(),
  /** True if the list of conflicts has changed. */
  hasConflictChange: z.boolean().optional(),
  /** Set for some small commits. A device that does not use it pulls instead. */
  delta: deltaSchema.optional(),
});
export type SocketMessage = z.output<typeof socketMessageSchema>;

export const claimRequestSchema = z.object({
  names: z.array(z.string().regex(/^[0-9a-f]{64}$/)).max(SERVER_LIMITS.claimsPerRequest),
  durationMs: z.int().min(1).max(SERVER_LIMITS.claimDurationMs),
});
export const claimReplySchema = z.object({ granted: z.array(z.string()) });

export type Delta = z.infer<typeof deltaSchema>;
export type Change = z.infer<typeof changeSchema>;
export type LosingValue = z.infer<typeof losingValueSchema>;
export type OutgoingChange = z.infer<typeof outgoingChangeSchema>;
export type Push = z.infer<typeof pushSchema>;
export type PushResult = z.infer<typeof pushResultSchema>;
export type SyncRequest = z.infer<typeof syncRequestSchema>;
export type SyncReply = z.infer<typeof syncReplySchema>;
export type ClaimReply = z.infer<typeof claimReplySchema>;
