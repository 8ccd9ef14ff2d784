import { errorMessage } from '../common/errors.ts';
import { printToStderr } from './output.ts';
import { createProgram } from './program.ts';

try {
  await createProgram().parseAsync();
} catch (error) {
  printToStderr(errorMessage(error));
  process.exitCode = 1;
}
