/** The JSON Schema keywords that describe a field's type. */
export interface JsonSchema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema;
  oneOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  allOf?: JsonSchema[];
  prefixItems?: JsonSchema[];
  format?: string;
  pattern?: string;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  default?: unknown;
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
}

/**
 * Returns a sorted line for each field of the manifest, such as `commands[].title: string (all types)`.
 * An optional field ends in `?`, and `*` is any key.
 */
export function reportManifestFields(schema: JsonSchema): string[] {
  const variants = schema.oneOf ?? [];
  const bundleTypesByLine = new Map<string, unknown[]>();
  for (const variant of variants) {
    for (const line of new Set(listFields(variant, schema))) {
      bundleTypesByLine.set(line, [...(bundleTypesByLine.get(line) ?? []), variant.properties?.type?.const]);
    }
  }
  return [...bundleTypesByLine]
    .map(([line, types]) => `${line} (${types.length === variants.length ? 'all types' : types.join(', ')})`)
    .sort();
}

function listFields(variant: JsonSchema, root: JsonSchema): string[] {
  const lines: string[] = [];
  // zod numbers its `$defs` itself, so a definition is expanded where it is first used and then named by that path.
  const firstUse = new Map<string, string>();

  function describe(schema: JsonSchema, path: string): string {
    if (schema.$ref) {
      const firstPath = firstUse.get(schema.$ref);
      if (firstPath) return `same as ${firstPath}`;
      firstUse.set(schema.$ref, path);
      const definition = root.$defs?.[schema.$ref.replace('#/$defs/', '')];
      if (!definition)
        throw new Error(`The schema of ${path} refers to ${schema.$ref}, which is not in its $defs.`);
      return describe(definition, path);
    }
    const alternatives = schema.oneOf ?? schema.anyOf;
    if (alternatives) return formatUnion(alternatives.map((alternative) => describe(alternative, path)));
    if ('const' in schema) return JSON.stringify(schema.const);
    if (schema.enum) return formatUnion(schema.enum.map((value) => JSON.stringify(value)));

    const prefix = path ? `${path}.` : '';
    const properties = Object.entries(schema.properties ?? {}).sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [name, property] of properties) {
      const optional = schema.required?.includes(name) ? '' : '?';
      lines.push(`${prefix}${name}${optional}: ${describe(property, prefix + name)}`);
    }
    if (typeof schema.additionalProperties === 'object') {
      lines.push(`${prefix}*: ${describe(schema.additionalProperties, `${prefix}*`)}`);
    }
    if (schema.items) return `Array<${describe(schema.items, `${path}[]`)}>`;
    return formatUnion([schema.type ?? 'unknown'].flat());
  }

  describe(variant, '');
  return lines;
}

export function formatUnion(types: string[]): string {
  return [...new Set(types)].sort().join(' | ');
}
