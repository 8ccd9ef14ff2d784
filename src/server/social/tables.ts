import type { Item, Notification } from '../../protocol/social.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** It has one row while administrators have switched the service off. */
    social_disabled: { since: number };
    /** A user who has changed nothing has no row. */
    social_profiles: {
      user_id: string;
      display_name_json: string;
      /** The display name in the form in which names are compared. */
      display_key: string;
      bio_json: string;
      emoji: string | null;
      is_invisible: number;
    };
    social_follows: { follower_id: string; followed_id: string };
    social_blocks: { blocker_id: string; blocked_id: string };
    /** Posts, messages and comments. */
    social_items: {
      id: string;
      kind: Item['kind'];
      position: number;
      /** The list that it is in. See `places.ts`. */
      place: string;
      author_id: string;
      /** The author, or for a comment on a post the author of that. */
      owner_id: string;
      /** `friends` are the owner's. */
      audience: 'public' | 'friends' | 'direct';
      recipient_id: string | null;
      /** That item may have been deleted. */
      reply_to: string | null;
      client_id: string | null;
      text_json: string;
      widget_json: string | null;
      created_at: number;
    };
    social_reactions: { item_id: string; user_id: string; emoji: string; position: number };
    /** The rooms that have messages, so that listing them reads one message of each. */
    social_rooms: { place: string };
    /** One for each side of a conversation, with how far that side has read. */
    social_conversations: { user_id: string; other_id: string; place: string; read_position: number };
    social_notifications: {
      id: string;
      user_id: string;
      actor_id: string;
      type: Notification['type'];
      item_id: string | null;
      /** The name of a shared card. */
      label_json: string | null;
      position: number;
      created_at: number;
      read_at: number | null;
    };
    /** The open sockets of every node. A node renews its own, so those of one that was killed expire. */
    social_connections: { id: string; user_id: string; rooms_json: string; expires_at: number };
    /** The latest changes, in the order in which they were committed. They hold ids and places, and no text. */
    social_events: { position: number; token: string; event_json: string };
  }
}

async function createPeopleTables({ schema }: Database): Promise<void> {
  await schema.createTable('social_disabled').addColumn('since', 'bigint', primaryKey).execute();
  await schema
    .createTable('social_profiles')
    .addColumn('user_id', 'text', (column) => userReference(column).primaryKey())
    .addColumn('display_name_json', 'text', required)
    .addColumn('display_key', 'text', required)
    .addColumn('bio_json', 'text', required)
    .addColumn('emoji', 'text')
    .addColumn('is_invisible', 'integer', required)
    .execute();
  for (const [table, from, to] of [
    ['social_follows', 'follower_id', 'followed_id'],
    ['social_blocks', 'blocker_id', 'blocked_id'],
  ] as const) {
    await schema
      .createTable(table)
      .addColumn(from, 'text', userReference)
      .addColumn(to, 'text', userReference)
      .addPrimaryKeyConstraint(`${table}_key`, [from, to])
      .execute();
  }
  await schema
    .createTable('social_connections')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('rooms_json', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .execute();
}

async function createItemTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('social_items')
    .addColumn('id', 'text', primaryKey)
    .addColumn('kind', 'text', required)
    .addColumn('position', 'bigint', required)
    .addColumn('place', 'text', required)
    .addColumn('author_id', 'text', userReference)
    .addColumn('owner_id', 'text', userReference)
    .addColumn('audience', 'text', required)
    .addColumn('recipient_id', 'text', (column) => column.references('users.id').onDelete('cascade'))
    .addColumn('reply_to', 'text')
    .addColumn('client_id', 'text')
    .addColumn('text_json', 'text', required)
    .addColumn('widget_json', 'text')
    .addColumn('created_at', 'bigint', required)
    .addUniqueConstraint('social_items_once', ['author_id', 'client_id'])
    .execute();
  await schema
    .createTable('social_reactions')
    .addColumn('item_id', 'text', (column) =>
      column.notNull().references('social_items.id').onDelete('cascade'),
    )
    .addColumn('user_id', 'text', userReference)
    .addColumn('emoji', 'text', required)
    .addColumn('position', 'bigint', required)
    .addPrimaryKeyConstraint('social_reactions_key', ['item_id', 'user_id', 'emoji'])
    .execute();
  await schema.createTable('social_rooms').addColumn('place', 'text', primaryKey).execute();
  await schema
    .createTable('social_conversations')
    .addColumn('user_id', 'text', userReference)
    .addColumn('other_id', 'text', userReference)
    .addColumn('place', 'text', required)
    .addColumn('read_position', 'bigint', required)
    .addPrimaryKeyConstraint('social_conversations_key', ['user_id', 'other_id'])
    .execute();
  await schema
    .createTable('social_notifications')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('actor_id', 'text', userReference)
    .addColumn('type', 'text', required)
    .addColumn('item_id', 'text', (column) => column.references('social_items.id').onDelete('cascade'))
    .addColumn('label_json', 'text')
    .addColumn('position', 'bigint', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('read_at', 'bigint')
    .execute();
  await schema
    .createTable('social_events')
    .addColumn('position', 'bigint', primaryKey)
    .addColumn('token', 'text', required)
    .addColumn('event_json', 'text', required)
    .execute();
}

const INDEXES: [table: string, ...columns: string[]][] = [
  ['social_follows', 'followed_id'],
  ['social_blocks', 'blocked_id'],
  ['social_connections', 'user_id'],
  ['social_items', 'place', 'position'],
  ['social_items', 'position'],
  ['social_items', 'owner_id', 'audience', 'position'],
  ['social_items', 'recipient_id', 'position'],
  ['social_reactions', 'user_id'],
  ['social_notifications', 'user_id', 'position'],
  ['social_notifications', 'item_id'],
];

async function createTables(db: Database): Promise<void> {
  await createPeopleTables(db);
  await createItemTables(db);
  for (const [table, ...columns] of INDEXES)
    await db.schema.createIndex(`${table}_by_${columns[0]}`).on(table).columns(columns).execute();
}

export const MIGRATIONS: Migration[] = [createTables];
