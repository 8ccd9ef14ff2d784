import { redactSecret, toBytes } from '../credentials/redact.ts';

const MAX_LINES = 200;
const MAX_TEXT_LENGTH = 4000;
const MAX_SECRETS = 500;
/** Shorter values, such as `DEBUG=1`, would be found all over the log. */
const MIN_SECRET_LENGTH = 4;

/** What one connector has logged on this node. */
export interface ConnectorLog {
  lines: readonly string[];
  add(text: string): void;
  /** Keeps a secret out of what is logged or redacted from now on. */
  hide(secret: string): void;
  redact(text: string): string;
}

export function createLog(now: () => number): ConnectorLog {
  const lines: string[] = [];
  const secrets = new Set<string>();

  function redact(text: string): string {
    let bytes = toBytes(text.slice(0, MAX_TEXT_LENGTH));
    for (const secret of secrets) bytes = redactSecret(bytes, secret, '[hidden]');
    return Buffer.from(bytes, 'latin1').toString();
  }

  return {
    lines,
    redact,
    add(text) {
      lines.push(`${new Date(now()).toISOString()} ${redact(text)}`);
      if (lines.length > MAX_LINES) lines.shift();
    },
    hide(secret) {
      if (secret.length < MIN_SECRET_LENGTH) return;
      secrets.delete(secret);
      secrets.add(secret);
      const [oldest = ''] = secrets;
      if (secrets.size > MAX_SECRETS) secrets.delete(oldest);
    },
  };
}
