import { primaryKey, required } from '../database/columns.ts';
import { blobType, type Database } from '../database/database.ts';
import type { Migration } from '../database/migrate.ts';

// Nothing here refers to a user, so that an offer outlives the account of whoever made it.
declare module '../database/database.ts' {
  interface Tables {
    offers: {
      slug: string;
      /** The hash of the bundle's paths and files. */
      hash: string;
      /** The size of all its rows in `offer_files`. */
      size: number;
      offered_at: number;
      /** Its row in a catalog of format 1. */
      row_json: string;
      /** The name of the connector whose bundle it is. Such an offer comes and goes with its connector. */
      connector: string | null;
    };
    /** An offer's zip and pictures. */
    offer_files: { slug: string; name: string; media_type: string; content: Uint8Array };
    /** It has at most one row. */
    starting_desktops: { id: 'default'; saved_at: number; desktop_json: string };
  }
}

async function createTables(db: Database): Promise<void> {
  const { schema } = db;
  await schema
    .createTable('offers')
    .addColumn('slug', 'text', primaryKey)
    .addColumn('hash', 'text', required)
    .addColumn('size', 'integer', required)
    .addColumn('offered_at', 'bigint', required)
    .addColumn('row_json', 'text', required)
    .execute();
  await schema
    .createTable('offer_files')
    .addColumn('slug', 'text', (column) => column.notNull().references('offers.slug').onDelete('cascade'))
    .addColumn('name', 'text', required)
    .addColumn('media_type', 'text', required)
    .addColumn('content', blobType(db), required)
    .addPrimaryKeyConstraint('offer_files_key', ['slug', 'name'])
    .execute();
  await schema
    .createTable('starting_desktops')
    .addColumn('id', 'text', primaryKey)
    .addColumn('saved_at', 'bigint', required)
    .addColumn('desktop_json', 'text', required)
    .execute();
}

function addConnectorColumn({ schema }: Database): Promise<void> {
  return schema.alterTable('offers').addColumn('connector', 'text').execute();
}

export const MIGRATIONS: Migration[] = [createTables, addConnectorColumn];
