import { createTextFile } from '../../bundle/packed-files.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { showPage } from '../../sandbox/guest/page.ts';
import type { CommandsContract } from '../../services/commands/contract.ts';
import type { FullscreenContract } from '../../services/fullscreen/contract.ts';
import { showPlaceholder } from '../placeholder.ts';
import { SHEET_VIEW } from './extra.ts';
import type { RequirementSheet } from './guest-envelope.ts';

/** The last sheet stays in storage, which all views share, so that the user can correct what they entered. */
const SHEET_KEY = 'requirementSheet';
/** A sheet is drawn for a narrow panel, and this view fills the screen. */
const SHEET_STYLES =
  '<style>html{max-width:640px;margin-inline:auto!important;background:var(--ce-bg)}</style>';

export function getLastSheet({ ctx }: Guest): RequirementSheet | null {
  return ctx.storage.get<RequirementSheet>(SHEET_KEY);
}

export async function openSheet(guest: Guest, sheet: RequirementSheet): Promise<void> {
  guest.ctx.storage.set(SHEET_KEY, sheet);
  await guest.channel<FullscreenContract>('fullscreen').call('open', { view: SHEET_VIEW });
}

/** Shows the requirement sheet that a tool last returned. */
export async function showSheet(guest: Guest, head: string): Promise<void> {
  const sheet = getLastSheet(guest);
  if (!sheet) return showPlaceholder(guest, 'There is nothing to set up.');
  guest.ctx.fullscreen.setTitle(String(sheet.title ?? 'Action required'));
  guest.files.set(`${SHEET_KEY}.html`, createTextFile(sheet.html, 'text/html'));
  await showPage(guest, `${SHEET_KEY}.html`, { head: head + SHEET_STYLES });
}

export async function closeSheet(guest: Guest, confirmed: boolean): Promise<void> {
  if (guest.view?.name !== SHEET_VIEW) return;
  if (confirmed) await guest.channel<CommandsContract>('commands').call('confirmSetup', {});
  guest.ctx.fullscreen.close();
}
