import { requirePackages, runSuite } from './run-suite.ts';
import { listMissingForCluster, listMissingForPostgres } from './system-packages.ts';

// Runs three nodes of the built server on one PostgreSQL behind nginx, which `test/cluster/cluster.ts` starts and stops.

requirePackages(
  [...listMissingForPostgres(), ...listMissingForCluster()],
  'put initdb and nginx on the PATH',
);
runSuite('node_modules/vitest/vitest.mjs', 'run', '--config', 'test/cluster/vitest.config.ts');
