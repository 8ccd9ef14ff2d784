import { formatUnion, type JsonSchema } from './schema.ts';

type Content = Record<string, { schema?: JsonSchema }>;

interface Operation {
  'x-access': string;
  parameters?: { in: string; name: string; required: boolean; schema: JsonSchema }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
}

/** A script breaks if one of these becomes stricter. */
const CONSTRAINTS = [
  'format',
  'pattern',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'default',
] as const;

/**
 * Returns each route with who may call it, then a line for each query parameter, and for each field of its body and
 * its reply. The "reply" of a socket is each of its messages. All routes have one error reply, which comes last.
 */
export function reportRoutes({ paths }: OpenApiDocument): string[] {
  const errorLines = new Set<string>();
  const routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => {
      const { default: error, ...replies } = operation.responses;
      for (const line of listContent('error', error?.content)) errorLines.add(line);
      const lines = [
        ...(operation.parameters ?? [])
          .filter((parameter) => parameter.in !== 'path')
          .map(({ in: place, name, required, schema }) => `${place} ${formatField(name, schema, required)}`),
        ...(operation.requestBody ? listContent('body', operation.requestBody.content) : []),
        ...Object.entries(replies).flatMap(([status, { content }]) => listContent(status, content)),
      ];
      const title = `${method.toUpperCase()} ${path} (${operation['x-access']})`;
      return { order: `${path} ${method}`, text: [title, ...lines].join('\n  ') };
    }),
  );
  return [...routes.sort((a, b) => (a.order < b.order ? -1 : 1)).map(({ text }) => text), ...errorLines];
}

function listContent(label: string, content: Content | undefined): string[] {
  if (!content) return [label];
  return Object.entries(content).flatMap(([mediaType, { schema = {} }]) =>
    mediaType === 'application/json' ? listLines(label, schema) : `${label} ${mediaType}`,
  );
}

/** Gives each field or alternative its own line, so that a new one changes no other line. */
function listLines(label: string, schema: JsonSchema): string[] {
  if (schema.oneOf ?? schema.anyOf)
    return listAlternatives(schema)
      .map((text) => `${label} | ${text}`)
      .sort();
  if (schema.items) return listLines(`${label}[]`, schema.items);
  const fields = schema.type === 'object' ? listFields(schema) : [];
  return (fields.length > 0 ? fields : [formatSchema(schema)]).map((text) => `${label} ${text}`);
}

/** Multiplies out, so `(a | b) & c` gives `a & c` and `b & c`. */
function listAlternatives(schema: JsonSchema): string[] {
  const alternatives = schema.oneOf ?? schema.anyOf;
  if (alternatives) return alternatives.flatMap(listAlternatives);
  if (!schema.allOf) return [formatSchema(schema)];
  return schema.allOf
    .map(listAlternatives)
    .reduce((left, right) => left.flatMap((first) => right.map((second) => `${first} & ${second}`)));
}

function listFields({ properties = {}, required = [], additionalProperties }: JsonSchema): string[] {
  const fields = Object.entries(properties).map(([name, field]) =>
    formatField(name, field, required.includes(name)),
  );
  if (typeof additionalProperties === 'object') fields.push(`*: ${formatSchema(additionalProperties)}`);
  return fields.sort();
}

function formatField(name: string, schema: JsonSchema, isRequired: boolean): string {
  return `${name}${isRequired ? '' : '?'}: ${formatSchema(schema)}`;
}

function formatSchema(schema: JsonSchema): string {
  if (schema.$ref) throw new Error(`The report of the routes cannot follow ${schema.$ref}. Inline it.`);
  const alternatives = schema.oneOf ?? schema.anyOf;
  if (alternatives) return formatUnion(alternatives.map(formatSchema));
  if (schema.allOf) return schema.allOf.map((each) => `(${formatSchema(each)})`).join(' & ');
  const values = 'const' in schema ? [schema.const] : schema.enum;
  const types =
    values?.map((value) => JSON.stringify(value)) ??
    [schema.type ?? 'unknown'].flat().map((type) => formatType(type, schema));
  const constraints = CONSTRAINTS.filter((name) => name in schema).map(
    (name) => `${name} ${JSON.stringify(schema[name])}`,
  );
  return formatUnion(types) + (constraints.length > 0 ? ` (${constraints.join(', ')})` : '');
}

function formatType(type: string, schema: JsonSchema): string {
  if (type === 'object') return `{${listFields(schema).join(', ')}}`;
  if (type !== 'array') return type;
  if (schema.prefixItems) return `[${schema.prefixItems.map(formatSchema).join(', ')}]`;
  return `Array<${formatSchema(schema.items ?? {})}>`;
}
