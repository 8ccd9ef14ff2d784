import type { ColumnDefinitionBuilder } from 'kysely';

export const primaryKey = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().primaryKey();
export const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();
