import { join } from 'node:path';
import { WIDGETS_DIR } from '../../../scripts/previews/sample-cards.ts';
import { buildSource, openSource } from '../../../src/cli/source/build.ts';
import { addWidget } from '../harness.ts';

export const buildWidget = (slug) => buildSource(openSource(join(WIDGETS_DIR, slug)));

/** Builds one of our widgets as the catalog does, installs it, and returns a locator for its card's frame. */
export async function installWidget(page, slug) {
  return addWidget(page, { name: `${slug}.wp`, buffer: Buffer.from((await buildWidget(slug)).bytes) });
}

export async function enter(field, text) {
  await field.fill(text);
  await field.press('Enter');
}
