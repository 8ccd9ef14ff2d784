import { guardPage, isGuarded } from '../../sandbox/page-guard.ts';
import { pageWidgets } from '../mount-table.ts';
import type { Stage } from './stage.ts';

/** Guards the page, unless code runs in it that may want frames of its own. */
export function guardIfAllowed({ restrictFrames, wrapperUrl, host }: Stage): void {
  if (!restrictFrames || !wrapperUrl || isGuarded() || pageWidgets.peek().size > 0) return;
  if (!host.entries.peek().some(({ grants }) => grants.includes('page'))) guardPage(wrapperUrl);
}

/** A widget that moved into the page after it was guarded gets its frames with the next load. */
export function offerReloadForFrames({ prompts }: Stage, label: string, gone: AbortSignal): void {
  function offer(): void {
    const action = { label: 'Reload', run: () => location.reload() };
    prompts.toast(`${label} can show other sites after a reload.`, { action });
  }
  if (isGuarded()) addEventListener('securitypolicyviolation', offer, { once: true, signal: gone });
}
