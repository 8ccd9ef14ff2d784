import { join } from 'node:path';
import { WIDGETS } from '../../../scripts/previews/stage.ts';
import { buildSource, openSource } from '../../../src/cli/source/build.ts';
import { addWidget } from '../harness.ts';

export const build = (slug) => buildSource(openSource(join(WIDGETS, slug)));

/** Installs one of the collection just as the catalog has it, and gives the inside of its card. */
export async function add(page, slug) {
  return addWidget(page, { name: `${slug}.wp`, buffer: Buffer.from((await build(slug)).bytes) });
}

export async function enter(field, text) {
  await field.fill(text);
  await field.press('Enter');
}
