// The extensions that become bundles: apps and widgets.
import * as z from 'zod';

export const appDefinitionSchema = z.looseObject({
  subtype: z.enum(['html', 'chart', 'markdown', 'interactive', 'fullstack']),
});

export const widgetDefinitionSchema = z.looseObject({});
