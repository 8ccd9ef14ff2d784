import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DeskshopError, type Notice, tryOrUndefined } from '../../common/errors.ts';
import type { ValidatorIssue } from '../../server/connectors/imperal/protocol.ts';
import { printToStderr, toNotice } from '../output.ts';
import { hasManifest } from './expand.ts';
import type { Report } from './inspect.ts';

/** A folder with a bundle's manifest is a bundle, so Python files in one are never run. */
export function isImperalExtension(path: string): boolean {
  if (!existsSync(join(path, 'main.py')) || hasManifest(path)) return false;
  const mentionsSdk = (name: string): boolean =>
    name.endsWith('.py') &&
    Boolean(tryOrUndefined(() => readFileSync(join(path, name)).includes('imperal_sdk')));
  return readdirSync(path).some((name) => name === 'imperal.json' || mentionsSdk(name));
}

function toFinding({ rule, message, file, line, fix }: ValidatorIssue): Notice {
  const place = file && `${file}${line ? `:${line}` : ''}: `;
  return { code: rule, message: `${place}${fix ? `${message.replace(/\.$/, '')}. Fix: ${fix}` : message}` };
}

/** Imports the extension, and reports what the SDK's validator finds. */
export async function inspectImperal(path: string): Promise<Report> {
  const { startBridge } = await import('../../server/connectors/imperal/bridge.ts');
  const { DEFAULT_PYTHON, findSdkWarning } = await import('../../server/connectors/imperal/python.ts');
  const python = process.env.DESKSHOP_PYTHON || DEFAULT_PYTHON;
  printToStderr(
    `${path} is an Imperal extension. Checking it runs its code with ${python}, outside any sandbox.`,
  );
  const bridge = startBridge({
    python,
    folder: resolve(path),
    command: 'validate',
    serve: () => Promise.reject(new DeskshopError('not_available', 'A check sends no requests.')),
    log: () => {},
  });
  const report = { path, ok: false, format: 'imperal', type: null, slug: null, name: null };
  try {
    const { extension, issues } = await bridge.ready;
    const errors = issues.filter(({ level }) => level === 'ERROR').map(toFinding);
    const warnings = issues.filter(({ level }) => level !== 'ERROR').map(toFinding);
    const sdkWarning = findSdkWarning(extension.sdkVersion);
    if (sdkWarning) warnings.push({ code: 'untested_sdk', message: sdkWarning });
    if (extension.unserved.length > 0) {
      const message = `Deskshop does not serve its ${extension.unserved.join(', ')}.`;
      warnings.push({ code: 'missing_host_feature', message });
    }
    return {
      ...report,
      ok: errors.length === 0,
      slug: extension.appId,
      name: extension.title,
      errors,
      warnings,
    };
  } catch (error) {
    return { ...report, errors: [toNotice(error, 'script_error')], warnings: [] };
  } finally {
    bridge.stop();
  }
}
