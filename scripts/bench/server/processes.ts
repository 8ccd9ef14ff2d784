// Reads what other processes use, from Linux's /proc.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { tryOrUndefined } from '../../../src/common/errors.ts';

const readProc = (path: string): string => tryOrUndefined(() => readFileSync(`/proc/${path}`, 'utf8')) ?? '';

export function readMemoryKb(pid: number): number {
  return Number(readProc(`${pid}/status`).match(/^VmRSS:\s*(\d+)/m)?.[1]);
}

/** Returns the processor time so far of all the threads of a process, and of its children. */
export function readCpuMs(pid: number): number {
  // These are the user and system times of the children that have ended, in hundredths of a second.
  const [user = 0, system = 0] =
    readProc(`${pid}/stat`).split(') ')[1]?.split(' ').slice(13, 15).map(Number) ?? [];
  let total = (user + system) * 10;
  for (const thread of tryOrUndefined(() => readdirSync(`/proc/${pid}/task`)) ?? []) {
    total += Number(readProc(`${pid}/task/${thread}/schedstat`).split(' ')[0]) / 1e6;
    for (const child of readProc(`${pid}/task/${thread}/children`).match(/\d+/g) ?? [])
      total += readCpuMs(Number(child));
  }
  return total;
}

export function readOpenFileLimit(): number {
  return Number(readProc('self/limits').match(/^Max open files\s+(\d+)/m)?.[1] ?? Number.POSITIVE_INFINITY);
}

export async function stopProcess(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, 'exit');
}
