import { Command, InvalidArgumentError } from 'commander';
import { errorMessage } from '../src/common/errors.ts';
import { boot, restore } from './bench/boot.ts';
import { buildOdd, buildScale } from './bench/catalog-build.ts';
import { type Bench, type Figure, judge, type Settings, tableOf } from './bench/figures.ts';
import { openLab } from './bench/lab.ts';
import { cycles } from './bench/leaks.ts';
import { drag, idle } from './bench/main-thread.ts';
import { install, search } from './bench/shop.ts';
import { sizes } from './bench/sizes.ts';
import { write } from './bench/storage.ts';

const BENCHES: Record<string, Bench> = {
  sizes,
  'restore-12': restore(12),
  'restore-50': restore(50),
  'restore-100': restore(100),
  search,
  install,
  'build-odd': buildOdd,
  'build-scale': buildScale,
  cycles,
  boot,
  write,
  idle,
  drag,
};

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above zero.');
}

const program = new Command('npm run bench --')
  .description('Measures the built product in dist/, each figure beside a baseline from the same run.')
  .argument('[rows...]', `what to measure, all by default: ${Object.keys(BENCHES).join(', ')}`)
  .option('--runs <count>', 'samples behind each median; page loads take five times as many', positive, 5)
  .option('--json', 'print JSON in place of the table')
  .option('--odd-sources <dir>', "ODD's _tools/catalog-sources, for build-odd")
  .option('--odd-seconds <seconds>', "what ODD's own builder takes for them on this machine", positive)
  .parse();

const options = program.opts<Settings & { json?: boolean }>();
const names = program.args.length > 0 ? program.args : Object.keys(BENCHES);
const chosen = names.map((name): [string, Bench] => [
  name,
  BENCHES[name] ??
    program.error(`There is no row "${name}". Choose from ${Object.keys(BENCHES).join(', ')}.`),
]);

const lab = await openLab(options).catch((error: unknown) => program.error(errorMessage(error)));
const figures: (Figure & { row: string })[] = [];
for (const [row, bench] of chosen) {
  console.error(`Measuring ${row}…`);
  try {
    figures.push(...(await bench(lab)).map((figure) => ({ row, ...figure })));
  } catch (error) {
    console.error(`${row} could not be measured: ${errorMessage(error)}`);
    process.exitCode = 1;
  }
  await lab.tidy();
}
await lab.close();

const report = { machine: lab.machine, runs: options.runs, figures: figures.map(judge) };
if (options.json) console.log(JSON.stringify(report, null, 2));
else console.log(`${report.machine}; medians of ${report.runs}\n\n${tableOf(report.figures)}`);
