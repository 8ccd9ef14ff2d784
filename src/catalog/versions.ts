import type { CatalogRow } from './format.ts';

/** The products that a row's `requires` may name, each at the version that this desktop stands in for. */
const PROVIDED = new Map([
  ['deskshop', { title: 'Deskshop', version: DESKSHOP_VERSION }],
  ['odd', { title: 'ODD', version: '1.1.4' }],
  ['api', { title: "ODD's API", version: '2.4.0' }],
  ['desktopMode', { title: 'Desktop Mode', version: '0.8.5' }],
]);

/** Negative if `a` is the older. It orders semver as semver does, and takes `v2`, `1.0b` and `2024.05.01.2` too. */
export function compareVersions(a: string, b: string): number {
  const [first, second] = [split(a), split(b)];
  return (
    compareParts(first.release, second.release, '0') ||
    // A release comes after its pre-releases.
    Number(first.label.length === 0) - Number(second.label.length === 0) ||
    compareParts(first.label, second.label, '')
  );
}

/** Why this desktop is too old for a row, if it is. */
export function unmetRequirement(
  row: Pick<CatalogRow, 'requires' | 'requires_deskshop'>,
): string | undefined {
  const requires = { ...row.requires, ...(row.requires_deskshop && { deskshop: row.requires_deskshop }) };
  for (const [product, minimum] of Object.entries(requires)) {
    const have = PROVIDED.get(product);
    if (!have) return `It needs ${product} ${minimum}, which Deskshop does not provide.`;
    if (compareVersions(have.version, minimum) < 0) {
      return `It needs ${have.title} ${bare(minimum)} or later, and this desktop provides ${have.version}.`;
    }
  }
  return undefined;
}

function bare(version: string): string {
  return version.replace(/^[\s>=^~v]+/i, '');
}

function split(version: string): { release: string[]; label: string[] } {
  const [, release = '', label = ''] = bare(version).match(/^([\d.]*)-?([^+]*)/) ?? [];
  return { release: release.match(/\d+/g) ?? [], label: label.match(/[^.]+/g) ?? [] };
}

/** Numbers go by value and before words, words by code point. `missing` stands in where a list has ended. */
function compareParts(a: string[], b: string[], missing: string): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [first, second] = [sortKey(a[index] ?? missing), sortKey(b[index] ?? missing)];
    if (first !== second) return first < second ? -1 : 1;
  }
  return 0;
}

function sortKey(part: string): string {
  return /^\d+$/.test(part) ? ` ${part.padStart(32, '0')}` : part;
}
