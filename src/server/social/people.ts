import { DeskshopError } from '../../common/errors.ts';
import type { Person } from '../../protocol/social.ts';
import type { Database } from '../database/database.ts';
import { toChunks } from '../sync/rows.ts';

interface PersonRow {
  id: string;
  name: string;
  display_name_json: string | null;
  emoji: string | null;
}

export function toPerson({ id, name, display_name_json, emoji }: PersonRow): Person {
  return { id, name, displayName: JSON.parse(display_name_json ?? '""') || name, emoji };
}

/** A user who does not exist is left out. */
export async function readPeople(db: Database, ids: Iterable<string>): Promise<Map<string, Person>> {
  const people = new Map<string, Person>();
  for (const chunk of toChunks([...new Set(ids)])) {
    const rows = await db
      .selectFrom('users')
      .leftJoin('social_profiles', 'user_id', 'id')
      .select(['id', 'name', 'display_name_json', 'emoji'])
      .where('id', 'in', chunk)
      .execute();
    for (const row of rows) people.set(row.id, toPerson(row));
  }
  return people;
}

export async function readPerson(db: Database, id: string): Promise<Person | undefined> {
  return (await readPeople(db, [id])).get(id);
}

/** It is the same whether they have left or have blocked the caller. */
export function unreachableError(): DeskshopError {
  return new DeskshopError('not_found', 'That person is not on this server, or cannot be reached.');
}
