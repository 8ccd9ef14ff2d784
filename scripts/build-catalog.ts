import { fileURLToPath } from 'node:url';
import { catalogBuild } from '../src/cli/commands/catalog-build.ts';
import { printAside } from '../src/cli/output.ts';
import { errorMessage } from '../src/common/errors.ts';

const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

try {
  await catalogBuild(inProject('catalog-sources'), { out: inProject('dist/site/catalog/v1') });
} catch (error) {
  printAside(errorMessage(error));
  process.exitCode = 1;
}
