import { findMissingMembers } from '../../odd/host-members.ts';

/** A script that was written for WordPress fails with a bare TypeError, so the likely cause is added to it. */
export function explainFailure(message: string, source: string): string {
  const missing = findMissingMembers(source);
  if (missing.length === 0) return message;
  return `${message.replace(/\.?$/, '.')} It uses ${missing.join(', ')}, which this desktop does not provide.`;
}
