import { EXTENSION_FILE, type ExtensionFile } from '../../protocol/extension-bundle.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { readText } from '../../sandbox/guest/scripts.ts';

export async function readView(guest: Guest): Promise<ExtensionFile['view']> {
  const file: ExtensionFile = JSON.parse(await readText(guest, EXTENSION_FILE));
  return file.view;
}
