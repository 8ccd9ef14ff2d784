import * as z from 'zod/mini';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments, shortText } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const text = z.string('must be text');
const flag = z.boolean('must be true or false');

const editable = z.object({
  title: text,
  content: text,
  contentType: text,
  category: text,
  tags: z.array(text, 'must be a list'),
  sourceType: text,
  starred: flag,
  archived: flag,
  originalImage: z.optional(text),
});

/** Times are in milliseconds since 1970. */
export const documentSchema = z.extend(editable, {
  id: z.string(),
  createdAt: z.number(),
  updatedAt: z.number(),
  wordCount: z.number(),
});

const changes = z.partial(editable);
const byId = z.object({ id: shortText });

export type UserDocument = z.output<typeof documentSchema>;
export type DocumentChanges = z.output<typeof changes>;
type DocumentSummary = Omit<UserDocument, 'content' | 'originalImage'>;

/** A bundle needs no permission for its own documents. `documents` decides whose else it can reach. */
export const methods = {
  list: { args: noArguments, permission: null, result: returns<DocumentSummary[]>() },
  find: {
    args: z.object({ query: z.optional(text), category: z.optional(text) }),
    permission: null,
    result: returns<UserDocument[]>(),
  },
  get: { args: byId, permission: null, result: returns<UserDocument | null>() },
  create: { args: changes, permission: null, result: returns<UserDocument>() },
  update: { args: z.extend(byId, { changes }), permission: null, result: returns<UserDocument | null>() },
  /** This and `remove` return whether the document existed. */
  toggle: {
    args: z.extend(byId, { field: z.enum(['starred', 'archived']) }),
    permission: null,
    result: returns<boolean>(),
  },
  remove: { args: byId, permission: null, result: returns<boolean>() },
  /** Starts the events, as any other method does. */
  watch: { args: noArguments, permission: null },
} satisfies Methods;

/** Notes and lists. Each is stored in the data of the bundle that created it. */
export interface DocumentsContract extends Contract {
  name: 'documents';
  methods: Signatures<typeof methods>;
  /** Changes that other frames made, in any tab. */
  events: {
    created: { document: UserDocument };
    updated: { document: UserDocument };
    deleted: { id: string };
  };
}
