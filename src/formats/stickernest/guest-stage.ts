import { createTextFile } from '../../bundle/packed-files.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { Extra } from './manifest.ts';

type Stage = NonNullable<Extra['stage']>;

/** StickerNest is dark, and its widgets mix these with dark colours of their own, so they never change. */
export const TOKENS: Record<string, string> = {
  'sn-bg-primary': '#0f0f19',
  'sn-bg-secondary': '#1a1a2e',
  'sn-bg-tertiary': '#252538',
  'sn-text-primary': '#e2e8f0',
  'sn-text-secondary': '#94a3b8',
  'sn-accent-primary': '#8b5cf6',
  'sn-success': '#22c55e',
  'sn-error': '#ef4444',
  'sn-warning': '#f59e0b',
  'sn-border-primary': 'rgba(139, 92, 246, 0.2)',
  'sn-radius-sm': '4px',
  'sn-radius-md': '6px',
  'sn-radius-lg': '8px',
  'widget-bg': '#1a1a2e',
  'widget-text': '#ffffff',
  'widget-text-muted': '#94a3b8',
  'widget-border': '#33334d',
  'widget-accent': '#6366f1',
  'widget-item-bg': '#252542',
  'widget-item-hover': '#2d2d4a',
  'social-avatar-size': '40px',
  'social-avatar-border': '2px solid var(--widget-accent)',
  'social-online-color': '#22c55e',
  'social-offline-color': '#6b7280',
  'social-unread-bg': 'rgba(99, 102, 241, 0.1)',
  'social-typing-color': 'var(--widget-text-muted)',
  'social-chat-bubble-self': 'var(--widget-accent)',
  'social-chat-bubble-other': 'var(--widget-item-bg)',
};

export function createStageRule({ mode, width, height }: Stage): string {
  const [scaleX, scaleY] = [innerWidth / width, innerHeight / height];
  const fit = mode === 'crop' ? 1 : Math.min(scaleX, scaleY);
  const [x, y] = mode === 'stretch' ? [scaleX, scaleY] : [fit, fit];
  const [left, top] =
    mode === 'crop' ? [0, 0] : [(innerWidth - width * x) / 2, (innerHeight - height * y) / 2];
  const size = `width:${width}px!important;height:${height}px!important;overflow:hidden!important`;
  return `:root{${size};transform-origin:0 0;transform:matrix(${x},0,0,${y},${left},${top})}`;
}

/** On a stage, `100vh` must mean the stage's height and not the card's. */
async function fixViewportUnits(guest: Guest, { width, height }: Stage): Promise<void> {
  const toPixels = (css: string): string =>
    css.replace(
      /(?<=[\s:(,])(-?[\d.]+)[dsl]?v([hw])\b/g,
      (_, amount: string, axis: string) => `${(Number(amount) * (axis === 'h' ? height : width)) / 100}px`,
    );
  for (const [path, file] of [...guest.files].filter(([each]) => /\.(css|html?)$/i.test(each))) {
    const text = await file.text();
    const fixed = /css$/i.test(path)
      ? toPixels(text)
      : text.replace(/<style.*?<\/style>|style="[^"]*"/gis, toPixels);
    guest.files.set(path, createTextFile(fixed, /css$/i.test(path) ? 'text/css' : 'text/html'));
  }
}

/** Sets the page's theme tokens, and fits it to the card as its `scaleMode` says. */
export async function applyStage(guest: Guest): Promise<void> {
  const { stage } = guest.manifest.extra as Extra;
  const tokens = Object.entries(TOKENS).map(([name, value]) => `--${name}:${value}`);
  const sheet = new CSSStyleSheet();
  const updateStyles = (): void =>
    sheet.replaceSync(`@layer{:root{${tokens.join(';')}}}${stage ? createStageRule(stage) : ''}`);
  updateStyles();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  if (!stage) return;
  guest.ctx.size.onChange(updateStyles);
  await fixViewportUnits(guest, stage);
}
