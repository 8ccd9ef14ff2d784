import { areFramesRestricted, restrictPageFrames } from '../../sandbox/frame-restriction.ts';
import { pageWidgets } from '../mount-table.ts';
import type { RuntimeContext } from './runtime-context.ts';

/** Guards the page, unless code runs in it that may want frames of its own. */
export function restrictFramesIfAllowed({ restrictFrames, wrapperUrl, host }: RuntimeContext): void {
  if (!restrictFrames || !wrapperUrl || areFramesRestricted() || pageWidgets.peek().size > 0) return;
  if (!host.runnable.peek().some(({ grants }) => grants.includes('page'))) restrictPageFrames(wrapperUrl);
}

/** A widget that moved into the page after it was guarded gets its frames with the next load. */
export function offerReloadForFrames({ prompts }: RuntimeContext, label: string, signal: AbortSignal): void {
  function offer(): void {
    const action = { label: 'Reload', run: () => location.reload() };
    prompts.toast(`${label} can show other sites after a reload.`, { action });
  }
  if (areFramesRestricted()) addEventListener('securitypolicyviolation', offer, { once: true, signal });
}
