import { readScripts } from '../../../bundle/packed-files.ts';
import type { Extra } from '../manifest.ts';
import type { SocialGuest } from './adapter.ts';
import { createAdapter } from './create-adapter.ts';
import { findSocialUsage } from './usage.ts';

export default async function addSocialAdapter(guest: SocialGuest): Promise<void> {
  const code = (await readScripts(guest.files)).join('\n');
  const usage = findSocialUsage(code, (guest.manifest.extra as Extra).original.permissions);
  guest.createSocialAdapter = (link) => createAdapter(guest, link, usage);
}
