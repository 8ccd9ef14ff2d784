import { formatCount } from '../../common/format-count.ts';
import { FORMATS } from '../../formats/list.ts';
import { type CheckOptions, checkAll } from '../check/all.ts';
import { expandPath } from '../check/expand.ts';
import { isImperalExtension } from '../check/imperal.ts';
import type { Report } from '../check/inspect.ts';
import { formatNotice, print, printToStderr } from '../output.ts';

export async function check(inputs: string[], options: CheckOptions & { json?: boolean }): Promise<void> {
  // Checking an Imperal extension runs its code, so only a folder that the user has named is taken for one.
  const extensions = new Set(inputs.filter(isImperalExtension));
  const paths = inputs.flatMap((input) => (extensions.has(input) ? input : expandPath(input)));
  const reports = await checkAll(paths, { ...options, extensions }, (report, progress) => {
    const line = `${paths.length > 1 ? `${progress} ` : ''}${report.ok ? 'ok  ' : 'FAIL'} ${report.path}`;
    if (!options.json) print([line + formatIdentity(report), ...formatFindings(report)].join('\n'));
    else if (options.run || options.screenshots) printToStderr(line);
  });
  const failed = reports.filter(({ ok }) => !ok);
  if (failed.length > 0) process.exitCode = 1;
  if (options.json) return console.log(JSON.stringify(reports, null, 2));
  const warnings = reports.reduce((sum, report) => sum + report.warnings.length, 0);
  print(
    `${reports.length - failed.length} passed, ${failed.length} failed, ${formatCount(warnings, 'warning')}.`,
  );
}

function formatIdentity({ name, type, format }: Report): string {
  const title = FORMATS[format ?? '']?.title ?? format;
  return name === null ? '' : ` (${name}: ${type ?? 'extension'}, ${title} format)`;
}

function formatFindings({ errors, warnings }: Report): string[] {
  return [
    ...errors.map(({ code, message }) => formatNotice({ code, message: `error: ${message}` })),
    ...warnings.map(({ code, message }) => formatNotice({ code, message: `warning: ${message}` })),
  ];
}
