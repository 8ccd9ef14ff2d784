import { messageOf } from '../bundle/errors.ts';
import { printAside } from './output.ts';
import { createProgram } from './program.ts';

try {
  await createProgram().parseAsync();
} catch (error) {
  printAside(messageOf(error));
  process.exitCode = 1;
}
