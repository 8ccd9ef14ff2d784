import type { CallResult, Effect } from '../../protocol/connectors.ts';

const DESTRUCTIVE_WORDS =
  /^(delete|remove|destroy|drop|purge|erase|wipe|clear|reset|revoke|kill|terminate|uninstall)$/;

export function failure(code: string, message: string): CallResult & { ok: false } {
  return { ok: false, error: { code, message } };
}

/** Returns the effect of a function that declares none. A name can raise it, but never lowers it to `read`. */
export function guessEffect(name: string): Effect {
  const words = name.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
  return words.some((word) => DESTRUCTIVE_WORDS.test(word)) ? 'destructive' : 'write';
}
