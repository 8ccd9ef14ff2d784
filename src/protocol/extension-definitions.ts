// What each type of extension has in its `definition`. Other keys are kept, but those named here must be right.
import * as z from 'zod';
import { appDefinitionSchema, widgetDefinitionSchema } from './apps.ts';
import {
  actionDefinitionSchema,
  agentDefinitionSchema,
  capabilityDefinitionSchema,
  commandDefinitionSchema,
  controlDefinitionSchema,
  integrationDefinitionSchema,
  rendererDefinitionSchema,
} from './assistant-definitions.ts';
import type { Extension, ExtensionType } from './extensions.ts';
import { jobDefinitionSchema } from './jobs.ts';

/** No `url()` or `var()`, so a theme can neither make a request nor refer to itself. */
const colorSchema = z
  .string()
  .regex(
    /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|[a-z]{3,20}|(rgba?|hsla?|hwb|(ok)?l(ab|ch))\([\w\s.,%/+-]{1,80}\))$/i,
    'Use a CSS colour, such as #1a2b3c',
  );
const fontSchema = z.string().regex(/^[\p{L}\p{N}\s,'"._-]{1,200}$/u, 'Use the names of fonts, with commas');

const themeDefinitionSchema = z.looseObject({
  colors: z
    .object({
      bgPrimary: colorSchema,
      bgSecondary: colorSchema,
      textPrimary: colorSchema,
      textSecondary: colorSchema,
      accent: colorSchema,
    })
    .catchall(colorSchema),
  fonts: z.looseObject({ display: fontSchema, body: fontSchema, mono: fontSchema }).partial().optional(),
});

const artifactDefinitionSchema = z.looseObject({
  mime_type: z.string().max(200).optional(),
  content: z.string().optional(),
  url: z.url({ protocol: /^https?$/ }).optional(),
});

export const DEFINITION_SCHEMAS = {
  command: commandDefinitionSchema,
  agent: agentDefinitionSchema,
  job: jobDefinitionSchema,
  app: appDefinitionSchema,
  theme: themeDefinitionSchema,
  renderer: rendererDefinitionSchema,
  integration: integrationDefinitionSchema,
  action: actionDefinitionSchema,
  widget: widgetDefinitionSchema,
  artifact: artifactDefinitionSchema,
  capability: capabilityDefinitionSchema,
  control: controlDefinitionSchema,
} satisfies Record<ExtensionType, z.ZodType>;

/** A definition is stored as it was sent, so it has no defaults filled in. */
export type Definition<Type extends ExtensionType> = z.input<(typeof DEFINITION_SCHEMAS)[Type]>;

export type ExtensionOf<Type extends ExtensionType> = Omit<Extension, 'definition'> & {
  type: Type;
  definition: Definition<Type>;
};
