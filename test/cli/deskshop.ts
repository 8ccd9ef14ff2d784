import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';

/** Runs a command in this process, and returns what a shell would see. */
export async function deskshop(...args) {
  const result = { code: 0, out: '', err: '' };
  const into = (stream) => (text) => {
    result[stream] += `${text}\n`;
  };
  const spies = [
    vi.spyOn(console, 'log').mockImplementation(into('out')),
    vi.spyOn(console, 'error').mockImplementation(into('err')),
  ];
  const capture = (command) => {
    command.exitOverride().configureOutput({ writeOut: into('out'), writeErr: into('err') });
    command.commands.forEach(capture);
    return command;
  };
  try {
    await capture(createProgram()).parseAsync(args, { from: 'user' });
    result.code = Number(process.exitCode ?? 0);
  } catch (error) {
    result.code = error.exitCode ?? 1;
    if (error.exitCode === undefined) into('err')(error.message);
  }
  process.exitCode = undefined;
  for (const spy of spies) spy.mockRestore();
  return result;
}

export const readIndex = (dir) => JSON.parse(readFileSync(join(dir, 'registry.json'), 'utf8'));
