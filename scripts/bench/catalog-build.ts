import { execFile } from 'node:child_process';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DIST } from '../build/paths.ts';
import { type Bench, median, sampleAlternately } from './figures.ts';
import { withTempDir } from './temp-dir.ts';

interface Cost {
  seconds: number;
  /** The peak memory of the command itself. esbuild's process is not counted. */
  megabytes: number;
  bundles: number;
}

/** Prints the peak in KB. On Linux `maxRSS` starts from the parent's size, which would hide a smaller peak. */
const REPORT_PEAK_MEMORY = `data:text/javascript,${encodeURIComponent(`
import { readFileSync } from 'node:fs';
const readPeak = () => process.platform === 'linux'
  ? readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\\s*(\\d+)/)[1]
  : process.resourceUsage().maxRSS;
process.on('exit', () => console.log('peak', readPeak()));
`)}`;

/** Builds a catalog into an empty folder, and measures the command from the start of its process. */
function buildCatalog(sources: string): Promise<Cost> {
  return withTempDir(async (folder) => {
    const out = join(folder, 'catalog');
    const command = [
      '--import',
      REPORT_PEAK_MEMORY,
      join(DIST, 'cli.js'),
      'catalog',
      'build',
      sources,
      '--out',
      out,
    ];
    const start = performance.now();
    const { stdout } = await promisify(execFile)(process.execPath, command, { maxBuffer: 2 ** 26 });
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: Math.max(...[...stdout.matchAll(/^peak (\d+)/gm)].map(([, peak]) => Number(peak))) / 1024,
      bundles: JSON.parse(await readFile(join(out, 'registry.json'), 'utf8')).bundles.length,
    };
  });
}

export const measureOddBuild: Bench = async ({ runs, oddSources, oddSeconds }) => {
  if (!oddSources) {
    console.error("Skipped build-odd, which needs ODD's sources. Pass their folder with --odd-sources.");
    return [];
  }
  const { bundles } = await buildCatalog(oddSources);
  const times: number[] = [];
  while (times.length < runs) times.push((await buildCatalog(oddSources)).seconds);
  return [
    {
      what: `Building ODD's ${bundles} sources`,
      value: median(times),
      unit: 's',
      baseline: oddSeconds ? { what: "ODD's builder, as given", value: oddSeconds } : undefined,
      budget: { times: 0.1 },
    },
  ];
};

async function writeSources(root: string, count: number): Promise<string> {
  for (let index = 0; index < count; index++) {
    const slug = `note-${index}`;
    const files = {
      'manifest.json': JSON.stringify({
        type: 'widget',
        slug,
        name: `Note ${index}`,
        version: '1.0.0',
        author: 'Deskshop',
        description: `Shows the text that is stored for note number ${index}.`,
      }),
      'widget.ts': `import { title } from './title.ts';
        (window.desktopModeWidgets ??= {})['odd/${slug}'] = (container: HTMLElement, ctx) => {
          container.textContent = ctx.storage.get('text') ?? title;
        };`,
      'title.ts': `export const title: string = 'Note ${index}';`,
      'icon.svg': `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><title>${index}</title><path d="M1 1h7v7H1Z"/></svg>`,
    };
    await mkdir(join(root, 'widgets', slug), { recursive: true });
    for (const [name, text] of Object.entries(files))
      await writeFile(join(root, 'widgets', slug, name), text);
  }
  return root;
}

export const measureBuildScaling: Bench = ({ runs }) =>
  withTempDir(async (folder) => {
    const large = await writeSources(join(folder, 'large'), 1000);
    const small = await writeSources(join(folder, 'small'), 100);
    const [many, few] = await sampleAlternately(
      runs,
      () => buildCatalog(large),
      () => buildCatalog(small),
    );
    const measures = [
      ['Building 1,000 sources', 'seconds', 's', 12],
      ['Peak memory for 1,000 sources', 'megabytes', 'MB', 2],
    ] as const;
    return measures.map(([what, key, unit, times]) => ({
      what,
      unit,
      value: median(many.map((cost) => cost[key])),
      baseline: { what: '100 sources', value: median(few.map((cost) => cost[key])) },
      budget: { times },
    }));
  });
