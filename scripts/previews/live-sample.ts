import { existsSync } from 'node:fs';

/** What a widget that reads live data shows in its preview. It is the default export of `live/<slug>.ts`. The social widgets share `live/social.ts`. */
export interface LiveSample {
  settings?: Record<string, unknown>;
  storage?: Record<string, unknown>;
  /** What `ctx.fetch` returns, by URL. Any other URL gets 404. */
  replies?: Record<string, { body?: string; status?: number; headers?: Record<string, string> }>;
  /** The markup that an iframe shows instead of loading its `src`, by URL. */
  pages?: Record<string, string>;
  /** What `ctx.fetchIcon` returns, by origin. */
  icons?: Record<string, string>;
  /** What `ctx.social` returns, by method. */
  social?: Record<string, unknown>;
}

export async function loadLiveSample(slug: string): Promise<LiveSample> {
  const url = new URL(`./live/${slug.startsWith('social-') ? 'social' : slug}.ts`, import.meta.url);
  return existsSync(url) ? (await import(url.href)).default : {};
}
