import * as z from 'zod/mini';
import { descriptionFields, pixels, text, texts } from '../foreign.ts';

const list = <Shape extends z.core.$ZodShape>(
  shape: Shape,
): z.ZodMiniOptional<z.ZodMiniArray<z.ZodMiniObject<Shape>>> => z.optional(z.array(z.object(shape)));

const deeplink = z.optional(z.object({ viewId: z.string(), target: text, params: z.optional(z.unknown()) }));

export const schema = z.object({
  ...descriptionFields,
  id: z.string(),
  kind: text,
  capabilities: texts,
  hooks: z.optional(z.record(z.string(), z.unknown())),
  server: z.optional(z.unknown()),
  apis: z.optional(z.object({ exposes: list({ name: z.string(), version: text }) })),
  llm: z.optional(
    z.object({
      tools: list({ name: z.string(), label: text, description: text, parameters: z.optional(z.unknown()) }),
    }),
  ),
  ui: z.optional(
    z.object({
      mainViews: list({ viewId: z.string(), title: text, webviewUrl: z.string() }),
      menuItems: list({ label: text, icon: text, openMainView: text }),
      quickActions: list({ id: z.string(), title: z.string(), deeplink }),
      topbarItems: list({
        id: z.string(),
        label: text,
        openMainView: text,
        deeplink,
        widget: z.optional(z.object({ viewId: z.string(), width: pixels, minWidth: pixels })),
      }),
    }),
  ),
});

export type Extension = z.output<typeof schema>;
