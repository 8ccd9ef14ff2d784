interface Redactor {
  add(secret: string): void;
  /** Replaces every secret that was added, also where it is escaped for JSON or a URL. */
  redact(text: string): string;
}

/** Hiding anything shorter would garble ordinary words. */
const MIN_SECRET_LENGTH = 4;

export function createRedactor(): Redactor {
  const secrets = new Set<string>();
  return {
    add(secret) {
      if (secret.length < MIN_SECRET_LENGTH) return;
      secrets.add(secret);
      secrets.add(JSON.stringify(secret).slice(1, -1));
      secrets.add(new URLSearchParams({ _: secret }).toString().slice(2));
      if (!/\p{Surrogate}/u.test(secret)) secrets.add(encodeURIComponent(secret));
    },
    redact: (text) =>
      [...secrets]
        .sort((a, b) => b.length - a.length)
        .reduce((redacted, secret) => redacted.replaceAll(secret, '[secret]'), text),
  };
}
