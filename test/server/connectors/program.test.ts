import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { startProgram } from '../../../src/server/connectors/program.ts';
import { readLines } from '../../../src/server/connectors/read-lines.ts';

function run(script, onMessage = () => {}) {
  let program;
  const exited = new Promise((onExit) => {
    program = startProgram({
      command: process.execPath,
      args: ['-e', script],
      onMessage,
      onLog() {},
      onExit,
    });
  });
  onTestFinished(program.stop);
  return { program, exited };
}

test('a flood of lines leaves other work its turn, and loses no line', async () => {
  const lines = [];
  const chunks = [Buffer.from(`${'y\n'.repeat(500)}too`), Buffer.from(' long\nlast')];
  const reading = readLines(Readable.from(chunks), 5, (line, isCut) => lines.push(isCut ? `${line}…` : line));
  await new Promise(setImmediate);
  expect(lines.length).toBeLessThan(500);
  await reading;
  expect(lines).toEqual([...Array(500).fill('y'), 'too l…', 'last']);
});

test('what a program writes just before it exits arrives first', async () => {
  const messages = [];
  const { exited } = run('console.log("y\\n".repeat(200) + "{}")', (message) => messages.push(message));
  expect([(await exited).message, messages]).toEqual(['The program exited with status 0.', [{}]]);
});

test('a message that would overflow the stack ends only its program', async () => {
  const script = `console.log('{"a":' + '['.repeat(1e5) + ']'.repeat(1e5) + '}'); process.stdin.resume()`;
  expect((await run(script, JSON.stringify).exited).message).toContain('nested too deeply');
});

test('a program that never reads its input is stopped', async () => {
  const { program, exited } = run('setInterval(() => {}, 1000)');
  for (let count = 0; count < 150_000; count++) program.send({});
  expect((await exited).code).toBe('flooded');
});
