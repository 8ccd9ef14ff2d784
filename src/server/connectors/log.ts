import { redactSecret, toBytes } from '../credentials/redact.ts';

const MAX_LINES = 200;
const MAX_TEXT_LENGTH = 4000;
const MAX_SECRETS_PER_USER = 20;
const MAX_USERS = 100;
/** Shorter values, such as `DEBUG=1`, would be found all over the log. */
const MIN_SECRET_LENGTH = 4;

/** What one connector has logged on this node. */
export interface ConnectorLog {
  lines: readonly string[];
  add(text: string): void;
  /** Keeps a secret out of what is logged or redacted from now on. With no user, it is one of the settings. */
  hide(secret: string, userId?: string): void;
  /** Hides the settings' secrets, and that user's own. Hiding another's would confirm a guess at it. */
  redact(text: string, userId?: string): string;
}

export function createLog(now: () => number): ConnectorLog {
  const lines: string[] = [];
  const settingSecrets = new Set<string>();
  /** The users and each one's secrets are in the order of their last use. */
  const userSecrets = new Map<string, string[]>();

  function redact(text: string, others: string[] = []): string {
    // The text is cut afterwards, or the start of a secret could be left at its end.
    let bytes = toBytes(text.slice(0, 2 * MAX_TEXT_LENGTH));
    for (const secret of [...settingSecrets, ...others]) bytes = redactSecret(bytes, secret, '[hidden]');
    return Buffer.from(bytes, 'latin1').toString().slice(0, MAX_TEXT_LENGTH);
  }

  return {
    lines,
    redact: (text, userId = '') => redact(text, userSecrets.get(userId)),
    add(text) {
      lines.push(`${new Date(now()).toISOString()} ${redact(text, [...userSecrets.values()].flat())}`);
      if (lines.length > MAX_LINES) lines.shift();
    },
    hide(whole, userId) {
      // No text is kept past this length, and a longer secret would slow down every search.
      const secret = whole.slice(0, MAX_TEXT_LENGTH);
      if (secret.length < MIN_SECRET_LENGTH) return;
      if (userId === undefined) return void settingSecrets.add(secret);
      const earlier = (userSecrets.get(userId) ?? []).filter((each) => each !== secret);
      userSecrets.delete(userId);
      userSecrets.set(userId, [...earlier, secret].slice(-MAX_SECRETS_PER_USER));
      const [oldest = ''] = userSecrets.keys();
      if (userSecrets.size > MAX_USERS) userSecrets.delete(oldest);
    },
  };
}
