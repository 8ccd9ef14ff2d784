import { asDeskshopError, type ErrorCode, type Notice } from '../common/errors.ts';

/** Takes out the control characters with which a bundle's text could rewrite the terminal. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function print(text: string): void {
  console.log(plain(text));
}

/** For everything but a command's result, so that the result can be piped. */
export function printAside(text: string): void {
  console.error(plain(text));
}

export function noticeOf(error: unknown, fallback: ErrorCode): Notice {
  const { code, message } = asDeskshopError(error, fallback);
  return { code, message };
}

export function describeNotice({ code, message }: Notice, indent = '  '): string {
  return `${message} [${code}]`.replace(/^/gm, indent);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function describeSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

/** As much of a line of code as fits a terminal, around the column that is at fault. */
export function excerptAt(line: string, column: number): string {
  const start = Math.max(0, column - 60);
  return line.slice(start, start + 120).trim();
}
