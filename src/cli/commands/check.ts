import { type CheckOptions, checkAll } from '../check/all.ts';
import { expand } from '../check/expand.ts';
import type { Report } from '../check/inspect.ts';
import { count, describeNotice, print, printAside } from '../output.ts';

export async function check(given: string[], options: CheckOptions & { json?: boolean }): Promise<void> {
  const paths = given.flatMap(expand);
  const reports = await checkAll(paths, options, (report, progress) => {
    const line = `${paths.length > 1 ? `${progress} ` : ''}${report.ok ? 'ok  ' : 'FAIL'} ${report.path}`;
    if (!options.json) print([line + identity(report), ...findings(report)].join('\n'));
    else if (options.run || options.screenshots) printAside(line);
  });
  const failed = reports.filter(({ ok }) => !ok);
  if (failed.length > 0) process.exitCode = 1;
  if (options.json) return console.log(JSON.stringify(reports, null, 2));
  const warnings = reports.reduce((sum, report) => sum + report.warnings.length, 0);
  print(`${reports.length - failed.length} passed, ${failed.length} failed, ${count(warnings, 'warning')}.`);
}

function identity({ name, type, format }: Report): string {
  return name === null ? '' : ` (${name}: ${format} ${type})`;
}

function findings({ errors, warnings }: Report): string[] {
  return [
    ...errors.map(({ code, message }) => describeNotice({ code, message: `error: ${message}` })),
    ...warnings.map(({ code, message }) => describeNotice({ code, message: `warning: ${message}` })),
  ];
}
