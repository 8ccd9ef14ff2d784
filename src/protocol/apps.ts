// The extensions that become bundles: apps and widgets.
import * as z from 'zod';

const chartSchema = z.object({
  type: z.enum(['line', 'bar', 'pie']).optional(),
  data: z.array(z.record(z.string(), z.union([z.string(), z.number()]).nullable())).max(5000),
  x: z.string().optional().describe("The key that labels each row. The default is a row's first key."),
});

export const appDefinitionSchema = z.looseObject({
  subtype: z
    .enum(['html', 'chart', 'markdown', 'interactive', 'fullstack'])
    .describe(
      "interactive and fullstack are Vite projects in the app's folder, which an administrator starts.",
    ),
  title: z.string().max(100).optional(),
  content: z
    .string()
    .optional()
    .describe("html and markdown: the page. Without it, index.html or index.md in the app's folder."),
  chart: chartSchema.optional().describe('chart: each numeric key of the rows is a series.'),
  network: z
    .array(z.url({ protocol: /^https?$/ }))
    .max(50)
    .optional()
    .describe('Origins that its code asks to reach.'),
});

export const widgetDefinitionSchema = z.looseObject({
  display: z
    .unknown()
    .optional()
    .describe(
      'metric, status, list or markdown. The default suits the value. A widget with files needs none of these keys.',
    ),
  title: z.string().max(100).optional(),
  value: z.unknown().optional().describe('What the card shows, until a job puts its result there.'),
  unit: z.string().max(20).optional(),
  label: z.string().max(200).optional().describe('A line under the value.'),
  button: z
    .object({
      label: z.string().min(1).max(60),
      job: z
        .string()
        .regex(/^[\w-]{1,100}$/)
        .optional()
        .describe('The job that it runs.'),
      prompt: z
        .string()
        .max(10_000)
        .optional()
        .describe('Or what it asks the assistant, such as a /command.'),
    })
    .refine(({ job, prompt }) => !job !== !prompt, 'A button needs either a job or a prompt')
    .optional(),
});

export const devServerSchema = z.object({
  status: z.enum(['running', 'stopped', 'crashed', 'starting']),
  port: z.number().nullable(),
  pid: z.number().nullable(),
  subtype: z.string(),
  /** For an administrator: where the project is on the server's disk, and Vite's last lines. */
  path: z.string().optional(),
  log: z.array(z.string()).optional(),
});

/** A widget or app has changed, and one of the account's desktops has to follow. */
export const desktopChangeListSchema = z.object({
  changes: z.array(z.object({ id: z.string(), wasEnabled: z.boolean() })),
});

export type ChartDefinition = z.output<typeof chartSchema>;
export type WidgetDefinition = z.output<typeof widgetDefinitionSchema>;
export type DevServerStatus = z.output<typeof devServerSchema>;
export type DesktopChangeList = z.output<typeof desktopChangeListSchema>;
