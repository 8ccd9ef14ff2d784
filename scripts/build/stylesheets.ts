import { readFile } from 'node:fs/promises';
import { transform } from 'esbuild';
import { SOURCES } from './paths.ts';
import { BROWSERS } from './settings.ts';

/** Returns the module for `import './file.css'`. It calls `addStyles`, so that styles load with their code. */
export async function toStylesheetModule(path: string): Promise<string> {
  const css = await transform(await readFile(path), { loader: 'css', minify: true, target: BROWSERS });
  return `import { addStyles } from ${JSON.stringify(SOURCES.styles)};
    addStyles(${JSON.stringify(css.code.trim())});`;
}
