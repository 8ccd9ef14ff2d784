import type { ColumnDefinitionBuilder } from 'kysely';

export const primaryKey = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().primaryKey();
export const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();
/** A user's id, in a row that is deleted with that user. */
export const userReference = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().references('users.id').onDelete('cascade');
