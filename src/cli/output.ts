import { asDeskshopError, type ErrorCode, type Notice } from '../common/errors.ts';

/** Replaces the control characters with which a bundle's text could rewrite the terminal. */
export function sanitize(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function print(text: string): void {
  console.log(sanitize(text));
}

/** Prints to stderr. It is for everything except a command's result, so that the result can be piped. */
export function printToStderr(text: string): void {
  console.error(sanitize(text));
}

export function toNotice(error: unknown, fallback: ErrorCode): Notice {
  const { code, message } = asDeskshopError(error, fallback);
  return { code, message };
}

export function formatNotice({ code, message }: Notice, indent = '  '): string {
  return `${message} [${code}]`.replace(/^/gm, indent);
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

/** Returns as much of a line of code as fits a terminal, around the column of an error. */
export function getExcerpt(line: string, column: number): string {
  const start = Math.max(0, column - 60);
  return line.slice(start, start + 120).trim();
}
