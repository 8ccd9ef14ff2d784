import { errorMessage } from '../common/errors.ts';
import { printAside } from './output.ts';
import { createProgram } from './program.ts';

try {
  await createProgram().parseAsync();
} catch (error) {
  printAside(errorMessage(error));
  process.exitCode = 1;
}
