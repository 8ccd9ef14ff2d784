import { Command, InvalidArgumentError } from 'commander';
import { errorMessage } from '../src/common/errors.ts';
import { measurePack, measureSave } from './bench/author.ts';
import { createRestoreBench, measureBoot, measureOtherPages } from './bench/boot.ts';
import { measureBuildScaling, measureOddBuild } from './bench/catalog-build.ts';
import { type Bench, checkBudget, type Figure, formatTable } from './bench/figures.ts';
import { type Settings, startHarness } from './bench/harness.ts';
import { measureLeaks } from './bench/leaks.ts';
import { measureDrag, measureIdle } from './bench/main-thread.ts';
import { measureDevices, measureReconnect } from './bench/server/connections.ts';
import { measureCosts } from './bench/server/costs.ts';
import { measureFetch } from './bench/server/fetch.ts';
import { measureStart } from './bench/server/start.ts';
import { measureDelay, measureFirstPull, measureWrites } from './bench/server/sync.ts';
import { measureInstall, measureSearch } from './bench/shop.ts';
import { measureSizes } from './bench/sizes.ts';
import { measureWrite } from './bench/storage.ts';

const BENCHES: Record<string, Bench> = {
  sizes: measureSizes,
  'restore-12': createRestoreBench(12),
  'restore-50': createRestoreBench(50),
  'restore-100': createRestoreBench(100),
  'restore-pages': measureOtherPages,
  search: measureSearch,
  install: measureInstall,
  'build-odd': measureOddBuild,
  'build-scale': measureBuildScaling,
  pack: measurePack,
  save: measureSave,
  cycles: measureLeaks,
  boot: measureBoot,
  write: measureWrite,
  idle: measureIdle,
  drag: measureDrag,
  'server-delay': measureDelay,
  'server-writes': measureWrites,
  'server-pull': measureFirstPull,
  'server-reconnect': measureReconnect,
  'server-devices': measureDevices,
  'server-start': measureStart,
  'server-fetch': measureFetch,
  'server-costs': measureCosts,
};

function parsePositiveNumber(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above zero.');
}

const program = new Command('npm run bench --')
  .description('Measures the built product in dist/, each figure beside a baseline from the same run.')
  .argument('[rows...]', `what to measure, all by default: ${Object.keys(BENCHES).join(', ')}`)
  .option('--runs <count>', 'samples per median; page loads take five times as many', parsePositiveNumber, 5)
  .option(
    '--scale <factor>',
    "multiplies the sizes of the server's rows and of restore-pages",
    parsePositiveNumber,
    1,
  )
  .option('--couchdb <program>', "CouchDB's bin/couchdb, which the server's rows are compared with")
  .option('--postgres', "run the server's rows on a temporary PostgreSQL instead of SQLite")
  .option('--json', 'print JSON instead of the table')
  .option('--odd-sources <dir>', "ODD's _tools/catalog-sources, for build-odd")
  .option(
    '--odd-seconds <seconds>',
    "what ODD's own builder takes for them on this machine",
    parsePositiveNumber,
  )
  .parse();

const options = program.opts<Settings & { json?: boolean }>();
const names = program.args.length > 0 ? program.args : Object.keys(BENCHES);
const chosen = names.map((name): [string, Bench] => [
  name,
  BENCHES[name] ??
    program.error(`There is no row "${name}". Choose from ${Object.keys(BENCHES).join(', ')}.`),
]);

const harness = await startHarness(options).catch((error: unknown) => program.error(errorMessage(error)));
const figures: (Figure & { row: string })[] = [];
for (const [row, bench] of chosen) {
  console.error(`Measuring ${row}…`);
  try {
    figures.push(...(await bench(harness)).map((figure) => ({ row, ...figure })));
  } catch (error) {
    console.error(`${row} could not be measured: ${errorMessage(error)}`);
    process.exitCode = 1;
  }
  await harness.closePages();
}
await harness.close();

const report = { machine: harness.machine, runs: options.runs, figures: figures.map(checkBudget) };
if (options.json) console.log(JSON.stringify(report, null, 2));
else console.log(`${report.machine}; medians of ${report.runs}\n\n${formatTable(report.figures)}`);
