import { type Program, parse } from 'acorn';
import { transform } from 'sucrase';
import { DeskshopError, errorMessage } from '../common/errors.ts';

/** Removes the types and JSX from a module, and parses it. Every line keeps its number. Nothing is run. */
export function parseModule(source: string, path: string): { code: string; program: Program } {
  try {
    const { code } = /\.m?js$/i.test(path)
      ? { code: source }
      : transform(source, {
          transforms: /x$/i.test(path) ? ['typescript', 'jsx'] : ['typescript'],
          disableESTransforms: true,
          jsxRuntime: 'automatic',
          jsxImportSource: 'preact',
          production: true,
        });
    return { code, program: parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true }) };
  } catch (error) {
    throw new DeskshopError('build_failed', `${path} cannot be compiled: ${errorMessage(error)}`, {
      cause: error,
    });
  }
}
