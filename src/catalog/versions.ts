import compare from 'semver/functions/compare.js';
import valid from 'semver/functions/valid.js';
import type { CatalogRow } from './format.ts';

/** The products that a row's `requires` may name, each at the version that this desktop stands in for. */
const PROVIDED = new Map([
  ['deskshop', { title: 'Deskshop', version: DESKSHOP_VERSION }],
  ['odd', { title: 'ODD', version: '1.1.4' }],
  ['api', { title: "ODD's API", version: '2.4.0' }],
  ['desktopMode', { title: 'Desktop Mode', version: '0.8.5' }],
]);

/** Negative if `a` is the older. Takes semver, and looser forms such as `v2`, `1.0-beta` and `2024.05.01.2`. */
export function compareVersions(a: string, b: string): number {
  const [first, second] = [asSemver(a), asSemver(b)];
  if (first && second) return compare(first, second, true);
  return bare(a).localeCompare(bare(b), 'en', { numeric: true });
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

function asSemver(version: string): string | null {
  const [, major, minor = '0', patch = '0', rest] =
    bare(version).match(/^(\d+)(?:\.(\d+))?(?:\.(\d+))?([-+a-z].*|)$/i) ?? [];
  return major ? valid(`${major}.${minor}.${patch}${rest}`, true) : null;
}
