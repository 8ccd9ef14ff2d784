import { join } from 'node:path';
import { ROOT } from './build/paths.ts';
import { findViolations } from './layers/violations.ts';

const violations = await findViolations(process.argv[2] ?? join(ROOT, 'src'));
for (const violation of violations) console.error(violation);
if (violations.length > 0) {
  console.error(`\nImport rule violations: ${violations.length}. The rules are in scripts/layers.ts.`);
  process.exitCode = 1;
}
