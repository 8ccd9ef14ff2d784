import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { DocumentChanges, DocumentsContract } from '../../services/documents/contract.ts';
import type { SocialAdapter } from './social/adapter.ts';

/** The page validates each field. */
interface RequestData extends DocumentChanges {
  id: string;
  updates?: DocumentChanges;
  query?: string;
}

type Action = (data: RequestData) => Promise<object>;

function countEach(names: string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries(counts);
}

function createActions(guest: Guest): Map<unknown, Action> {
  const { call } = guest.channel<DocumentsContract>('documents');
  const actions: Record<string, Action> = {
    list: async () => ({ documents: await call('list') }),
    get: async ({ id }) => ({ document: await call('get', { id }) }),
    async create(data) {
      // StickerNest gives every empty field its default.
      const fields = Object.fromEntries(Object.entries(data).filter(([, value]) => value));
      return { document: await call('create', fields) };
    },
    update: async ({ id, updates }) => ({ document: await call('update', { id, changes: updates ?? {} }) }),
    delete: async ({ id }) => ({ success: await call('remove', { id }) }),
    search: async ({ query }) => ({ documents: query?.trim() ? await call('find', { query }) : [] }),
    async getByCategory({ category }) {
      if (!category) throw codedError('invalid_arguments', 'document:getByCategory needs a category.');
      return { documents: await call('find', { category }) };
    },
    toggleStarred: async ({ id }) => ({ success: await call('toggle', { id, field: 'starred' }) }),
    toggleArchived: async ({ id }) => ({ success: await call('toggle', { id, field: 'archived' }) }),
    async getStats() {
      const all = await call('list');
      return {
        totalDocuments: all.length,
        byCategory: countEach(all.map(({ category }) => category)),
        bySourceType: countEach(all.map(({ sourceType }) => sourceType)),
        totalWords: all.reduce((sum, { wordCount }) => sum + wordCount, 0),
      };
    },
  };
  return new Map(Object.entries(actions).map(([name, run]) => [`document:${name}`, run]));
}

/** Answers `WidgetAPI.request`, and the messages that stand for it. */
export async function answerRequest(
  guest: Guest,
  action: unknown,
  data: unknown,
  social?: SocialAdapter,
): Promise<object> {
  const isSocial = String(action).startsWith('social:');
  if (social && isSocial) return social.request(String(action), data);
  const actions = createActions(guest);
  const run = actions.get(action);
  if (run) return run(Object(data));
  const reason = isSocial
    ? 'the manifest must have "social:read" in its permissions'
    : `this desktop answers only ${[...actions.keys()].join(', ')}`;
  throw codedError('not_available', `"${action}" is not available: ${reason}.`);
}
