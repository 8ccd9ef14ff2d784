import { type Compilable, type CompiledQuery, type RawBuilder, sql, type UpdateResult } from 'kysely';
import { type Database, isPostgres } from './database.ts';
import { execute, type Result } from './execute.ts';

const statementNames = new Map<string, string>();

/** Returns the name under which PostgreSQL may keep a query's plan, if it is one of the prepared ones. */
export const getStatementName = (text: string): string | undefined => statementNames.get(text);

/** Stands for a value of the arguments while a query is compiled. */
class Placeholder {
  constructor(readonly path: string[]) {}
}

function toPlaceholders(value: unknown, path: string[]): unknown {
  if (Array.isArray(value)) return value.map((item, index) => toPlaceholders(item, [...path, String(index)]));
  if (value?.constructor !== Object) return new Placeholder(path);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, toPlaceholders(item, [...path, key])]),
  );
}

function readValue(args: unknown[], { path }: Placeholder): unknown {
  let value: unknown = args;
  for (const key of path) value = (value as Record<string, unknown>)[key];
  return value;
}

type Build<Args extends unknown[], Row> = (db: Database, ...args: Args) => Compilable<Row>;

/**
 * Returns a function that runs a query, which is built only once for each kind of database. Building costs several
 * times as much as running, so use it for what every request or write does.
 *
 * `build` gets placeholders, so it may only pass its arguments on as SQL values. An object must have the same keys
 * in every call. A call with a list that has not exactly one item is built anew.
 */
export function prepareQuery<Args extends unknown[], Row>(
  build: Build<Args, Row>,
): (db: Database, ...args: Args) => Promise<Row[]> {
  return prepare(build, ({ rows }) => rows);
}

/** Like `prepareQuery`, but the function returns how many rows it has changed. */
export function prepareUpdate<Args extends unknown[]>(
  build: Build<Args, UpdateResult>,
): (db: Database, ...args: Args) => Promise<number> {
  return prepare(build, ({ changedRows }) => changedRows);
}

/** Returns the condition that a column has one of the texts in a JSON array. Its SQL is the same for any number. */
export function isInJsonList(db: Database, column: string, json: string): RawBuilder<boolean> {
  return isPostgres(db)
    ? sql`${sql.ref(column)} = any(array(select json_array_elements_text(${json}::json)))`
    : sql`${sql.ref(column)} in (select value from json_each(${json}))`;
}

function prepare<Args extends unknown[], Row, Output>(
  build: Build<Args, Row>,
  pick: (result: Result<Row>) => Output,
): (db: Database, ...args: Args) => Promise<Output> {
  const templates: { postgres?: CompiledQuery<Row>; sqlite?: CompiledQuery<Row> } = {};

  function compile(db: Database, args: Args): CompiledQuery<Row> {
    if (args.some((arg) => Array.isArray(arg) && arg.length !== 1)) return build(db, ...args).compile();
    const kind = isPostgres(db) ? 'postgres' : 'sqlite';
    if (!templates[kind]) {
      templates[kind] = build(db, ...(toPlaceholders(args, []) as Args)).compile();
      statementNames.set(templates[kind].sql, `prepared_${templates[kind].queryId.queryId}`);
    }
    const template = templates[kind];
    const parameters: unknown[] = [];
    for (const each of template.parameters)
      parameters.push(each instanceof Placeholder ? readValue(args, each) : each);
    return { sql: template.sql, query: template.query, queryId: template.queryId, parameters };
  }

  return async (db, ...args) => {
    const result = execute(db, compile(db, args));
    return pick(result instanceof Promise ? await result : result);
  };
}
