import { join } from 'node:path';
import { catalogBuild } from '../src/cli/commands/catalog-build.ts';
import { printToStderr } from '../src/cli/output.ts';
import { errorMessage } from '../src/common/errors.ts';
import { DIST, ROOT } from './build/paths.ts';

try {
  await catalogBuild(join(ROOT, 'catalog-sources'), { out: join(DIST, 'site/catalog/v1') });
} catch (error) {
  printToStderr(errorMessage(error));
  process.exitCode = 1;
}
