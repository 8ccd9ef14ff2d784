import { type SelectQueryBuilder, sql } from 'kysely';
import type { PageQuery } from '../../protocol/social.ts';
import type { Tables } from '../database/database.ts';

export interface Page<T> {
  items: T[];
  hasMore: boolean;
}

/** Reads one page of a query, newest first. */
export async function readPage<Table extends 'social_items' | 'social_notifications', Row>(
  query: SelectQueryBuilder<Tables, Table, Row>,
  { limit, before, offset }: PageQuery,
): Promise<Page<Row>> {
  const rows = await query
    .where(sql.ref('position'), '<', before ?? Number.MAX_SAFE_INTEGER)
    .orderBy(sql.ref('position'), 'desc')
    .limit(limit + 1)
    .offset(offset)
    .execute();
  return { items: rows.slice(0, limit), hasMore: rows.length > limit };
}
