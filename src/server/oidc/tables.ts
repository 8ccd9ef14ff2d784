import { primaryKey, required } from '../database/columns.ts';
import type { Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

declare module '../database/database.ts' {
  interface Tables {
    /** Who a user is at the provider. Names and e-mail addresses change hands, so they identify nobody. */
    oidc_identities: { issuer: string; subject: string; user_id: string };
    /** Sign-ins that are waiting for the provider. They are stored so that any node can finish one. */
    oidc_flows: {
      /** The hash of the secret in the browser's cookie. */
      hash: string;
      purpose: 'signIn' | 'link';
      invitation_id: string | null;
      /** The session that the browser had at the start, if any. */
      user_id: string | null;
      token_id: string | null;
      expires_at: number;
    };
  }
}

async function createTables({ schema }: Database): Promise<void> {
  await schema
    .createTable('oidc_identities')
    .addColumn('issuer', 'text', required)
    .addColumn('subject', 'text', required)
    .addColumn('user_id', 'text', (column) =>
      column.notNull().unique().references('users.id').onDelete('cascade'),
    )
    .addPrimaryKeyConstraint('oidc_identities_key', ['issuer', 'subject'])
    .execute();
  await schema
    .createTable('oidc_flows')
    .addColumn('hash', 'text', primaryKey)
    .addColumn('purpose', 'text', required)
    .addColumn('invitation_id', 'text')
    .addColumn('user_id', 'text')
    .addColumn('token_id', 'text')
    .addColumn('expires_at', 'bigint', required)
    .execute();
}

export const MIGRATIONS: Migration[] = [createTables];
