const REFERENCE = /&(?:#(\d{1,8})|#x([\da-f]{1,8})|([a-z_][\w.-]{0,39}));/gi;
/** How many characters the entities that a file declares may add to it. */
const MAX_EXPANSION = 1_000_000;
/** Asking the browser for a name is slow, and no real text uses this many different ones. */
const MAX_LOOKUPS = 1000;

/** Only the name reaches the browser's parser, so there is no markup for it to load or run. */
function lookUpHtmlEntity(name: string): string {
  const reference = `&${name};`;
  const text = Object.assign(document.createElement('textarea'), { innerHTML: reference }).textContent;
  // The parser also reads the start of an unknown name, as in `&notes;`, and leaves the rest.
  return text && text.length <= 2 ? text : reference;
}

/** Decodes numeric references, HTML's entities and one file's own. Any other ampersand stays as it is. */
export class EntityDecoder {
  private readonly declared = new Map<string, string>();
  private readonly lookedUp = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
  private expansion = 0;

  /** The value is expanded now, with the entities before it, so a declaration cannot refer to itself. */
  declare(name: string, value: string): void {
    this.declared.set(name, this.decode(value));
  }

  decode(text: string): string {
    if (!text.includes('&')) return text;
    return text.replace(REFERENCE, (_, decimal?: string, hex?: string, name?: string) => {
      if (name) return this.expand(name);
      const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
      // Surrogates are allowed, because some publishers write an emoji as a pair of references.
      return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    });
  }

  private expand(name: string): string {
    const value = this.declared.get(name);
    if (value === undefined) {
      if (!this.lookedUp.has(name) && this.lookedUp.size < MAX_LOOKUPS)
        this.lookedUp.set(name, lookUpHtmlEntity(name));
      return this.lookedUp.get(name) ?? `&${name};`;
    }
    this.expansion += value.length;
    if (this.expansion > MAX_EXPANSION)
      throw new Error('The file declares entities that expand to over a million characters.');
    return value;
  }
}

export const decodeEntities = (text: string): string => new EntityDecoder().decode(text);

export const escapeMarkup = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
