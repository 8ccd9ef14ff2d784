// What is needed to start the bridge, and what to tell the user when it is not there.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DeskshopError } from '../../../common/errors.ts';
import type { StartProblem } from './protocol.ts';

/** The build copies `python/` to the folder that it puts this module in. */
export const BRIDGE_SCRIPT = fileURLToPath(new URL('./python/start.py', import.meta.url));
export const DEFAULT_PYTHON = process.platform === 'win32' ? 'python' : 'python3';

/** The bridge reads some of the SDK's private names, which any release may change. */
const TESTED_SDK = '5.11';
const SDK_REQUIREMENT = `"imperal-sdk==${TESTED_SDK}.*"`;
const CHOOSE_PYTHON = 'set DESKSHOP_PYTHON to its path, and start Deskshop again';

export function assertExtensionFolder(folder: string): void {
  if (existsSync(join(folder, 'main.py'))) return;
  throw new DeskshopError(
    'not_found',
    existsSync(folder)
      ? `${folder} has no main.py. Give the folder of an Imperal extension, whose main.py has its Extension.`
      : `There is no folder ${folder}. Give the path of an Imperal extension on the server's machine.`,
  );
}

export function explainMissingPython(python: string): DeskshopError {
  return new DeskshopError(
    'not_available',
    `Imperal extensions need Python, and "${python}" was not found. Install Python 3.11 or newer, run "pip install ${SDK_REQUIREMENT.slice(1, -1)}" with it, ${CHOOSE_PYTHON}.`,
  );
}

export function explainProblem(
  { kind, detail }: StartProblem,
  python: string,
  folder: string,
): DeskshopError {
  const install = `${python} -m pip install`;
  const requirements = join(folder, 'requirements.txt');
  const dependencies = existsSync(requirements)
    ? `Install its dependencies with: ${install} -r "${requirements}"`
    : `Install the package that has it with: ${install} PACKAGE`;
  const messages = {
    old_python: `Imperal's SDK needs Python 3.11 or newer, and "${python}" is ${detail}. Install a newer one, ${CHOOSE_PYTHON}.`,
    missing_sdk: `"${python}" does not have Imperal's SDK. Set DESKSHOP_PYTHON to a Python that has it, or install it with: ${install} ${SDK_REQUIREMENT}`,
    broken_sdk: `Imperal's SDK cannot be loaded (${detail}). Install it again with: ${install} --force-reinstall ${SDK_REQUIREMENT}`,
    missing_module: `The extension imports "${detail}", which "${python}" does not have. ${dependencies}`,
    import_failed: `The extension cannot be loaded. ${detail}`,
  };
  return new DeskshopError(kind === 'import_failed' ? 'script_error' : 'not_available', messages[kind]);
}

export function findSdkWarning(version: string): string | undefined {
  if (version.startsWith(`${TESTED_SDK}.`)) return undefined;
  return `Imperal's SDK is version ${version}, and Deskshop was tested with ${TESTED_SDK}. If something fails, run: pip install ${SDK_REQUIREMENT}`;
}
