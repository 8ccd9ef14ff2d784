import * as z from 'zod/mini';
import { tryOrUndefined } from '../../common/errors.ts';
import { type DocumentChanges, documentSchema, type UserDocument } from './contract.ts';

const recordSchema = z.object({
  /** Random, and new with each write. */
  revision: z.string(),
  /** The revision that this one replaced, as far as the writing tab knew. */
  parent: z.nullable(z.string()),
  /** The id of the card that wrote it. */
  writer: z.string(),
  document: documentSchema,
});

export type DocumentRecord = z.output<typeof recordSchema>;

export function parseRecord(text: string | undefined): DocumentRecord | undefined {
  return text === undefined ? undefined : tryOrUndefined(() => recordSchema.parse(JSON.parse(text)));
}

export function createEmptyDocument(id: string): UserDocument {
  const now = Date.now();
  return {
    id,
    title: 'Untitled',
    content: '',
    contentType: 'text',
    category: 'general',
    tags: [],
    sourceType: 'manual',
    starred: false,
    archived: false,
    createdAt: now,
    updatedAt: now,
    wordCount: 0,
  };
}

export function applyChanges(document: UserDocument, changes: DocumentChanges): UserDocument {
  const changed = { ...document, ...changes, updatedAt: Date.now() };
  const text = changed.contentType === 'html' ? changed.content.replace(/<[^<>]*>/g, ' ') : changed.content;
  return { ...changed, wordCount: text.match(/\S+/g)?.length ?? 0 };
}
