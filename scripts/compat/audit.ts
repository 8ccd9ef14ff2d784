import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { API } from 'typescript/sync';
import { ROOT } from '../build/paths.ts';
import { BROWSERS } from '../build/settings.ts';
import { listCssFeatures, NESTED_TYPE_SELECTOR } from './css.ts';
import { listScriptFeatures } from './scripts.ts';
import { listBrowsersWithout } from './support.ts';

interface UnsupportedUse {
  file: string;
  /** A path in MDN's data. */
  feature: string;
  /** The target browsers that lack it. */
  browsers: string[];
}

const SCRIPT_FILE = /\.[jt]sx?$/;
/** The build adapts these to the targets. A guest's and a catalog source's stylesheets ship as written. */
const ADAPTED_STYLESHEET = /^src\/(?!.*guest)/;

/** Returns each feature in `files`, which are relative to `root`, that a target browser lacks. */
export function findUnsupportedUses(root: string, files: string[]): UnsupportedUse[] {
  const api = new API({ cwd: ROOT });
  try {
    const scripts = files.filter((file) => SCRIPT_FILE.test(file)).map((file) => join(root, file));
    const { options } = api.parseConfigFile(join(ROOT, 'tsconfig.json'));
    const program = api.createProgram(scripts, {
      ...options,
      allowJs: true,
      lib: ['lib.esnext.d.ts', 'lib.dom.d.ts'],
    });
    const { checker } = program.getProject();

    function listFeatures(file: string): string[] {
      const script = SCRIPT_FILE.test(file) && program.getSourceFile(join(root, file));
      if (script) return listScriptFeatures(script, checker);
      if (!/\.(css|html)$/.test(file)) return [];
      const text = readFileSync(join(root, file), 'utf8');
      if (file.endsWith('.html'))
        return listCssFeatures(text.match(/(?<=<style>).*?(?=<\/style>)/gs)?.join('') ?? '');
      return listCssFeatures(
        ADAPTED_STYLESHEET.test(file) ? transformSync(text, { loader: 'css', target: BROWSERS }).code : text,
      );
    }

    return files.flatMap((file) =>
      [...new Set(listFeatures(file))].flatMap((feature) => {
        const browsers = feature === NESTED_TYPE_SELECTOR ? ['safari 17'] : listBrowsersWithout(feature);
        return browsers.length > 0 ? [{ file, feature, browsers }] : [];
      }),
    );
  } finally {
    api.close();
  }
}
