import type { ColumnDefinitionBuilder } from 'kysely';
import type { Invitation, Role, TokenScope } from '../../protocol/accounts.ts';
import { primaryKey, required, userReference } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    users: {
      id: string;
      name: string;
      /** The name in the form in which names are compared. */
      name_key: string;
      role: Role;
      password_hash: string | null;
      created_at: number;
    };
    /** The sessions of devices, and API tokens. */
    tokens: {
      id: string;
      user_id: string;
      hash: string;
      kind: 'device' | 'api';
      name: string;
      scope: TokenScope;
      created_at: number;
      last_used_at: number | null;
    };
    /** One-time codes: the owner's links, and pairing codes. */
    sign_in_codes: {
      hash: string;
      kind: 'link' | 'pairing';
      user_id: string;
      /** The token that asked for the code. Revoking it cancels the code. */
      token_id: string | null;
      wrong_guesses: number;
      expires_at: number;
    };
    invitations: {
      id: string;
      hash: string;
      role: Invitation['role'];
      created_by: string;
      created_at: number;
      expires_at: number;
    };
  }
}

const unique = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull().unique();

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('users')
    .addColumn('id', 'text', primaryKey)
    .addColumn('name', 'text', required)
    .addColumn('name_key', 'text', unique)
    .addColumn('role', 'text', required)
    .addColumn('password_hash', 'text')
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema
    .createTable('tokens')
    .addColumn('id', 'text', primaryKey)
    .addColumn('user_id', 'text', userReference)
    .addColumn('hash', 'text', unique)
    .addColumn('kind', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('scope', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('last_used_at', 'bigint')
    .execute();
  await schema.createIndex('tokens_by_user').on('tokens').column('user_id').execute();
  await schema
    .createTable('sign_in_codes')
    .addColumn('hash', 'text', primaryKey)
    .addColumn('kind', 'text', required)
    .addColumn('user_id', 'text', userReference)
    .addColumn('token_id', 'text', (column) => column.references('tokens.id').onDelete('cascade'))
    .addColumn('wrong_guesses', 'integer', required)
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema
    .createTable('invitations')
    .addColumn('id', 'text', primaryKey)
    .addColumn('hash', 'text', unique)
    .addColumn('role', 'text', required)
    .addColumn('created_by', 'text', userReference)
    .addColumn('created_at', 'bigint', required)
    .addColumn('expires_at', 'bigint', required)
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
