import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { checkArchiveSize } from '../../archive/read.ts';
import type { BundleType } from '../../bundle/bundle.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { readBundle } from '../../formats/read.ts';
import { artOf } from '../catalog/art.ts';
import { noticeOf } from '../output.ts';
import { type BuiltSource, buildSource, isLoneModule, openSource } from '../source/build.ts';
import { adviceOn, type Subject } from './advice.ts';

/** One line of `check --json`. What could not be read is `null`. */
export interface Report {
  path: string;
  ok: boolean;
  format: string | null;
  type: BundleType | null;
  slug: string | null;
  name: string | null;
  errors: Notice[];
  warnings: Notice[];
}

export interface Checked extends Subject {
  source?: BuiltSource;
}

export type Findings = Pick<Report, 'errors' | 'warnings'>;

/** Runs a valid bundle, and tells what went wrong. */
export type Trial = (checked: Checked) => Promise<Findings>;

/** Validates a file or source folder as the Shop would, adds advice, and runs it if given a `trial`. */
export async function inspect(path: string, trial?: Trial): Promise<Report> {
  let checked: Checked;
  try {
    checked = await load(path, Boolean(trial));
  } catch (error) {
    const errors = [noticeOf(error, 'build_failed')];
    return { path, ok: false, format: null, type: null, slug: null, name: null, errors, warnings: [] };
  }
  const { format, type, slug, name } = checked.bundle.manifest;
  const { errors = [], warnings: seen = [] } = (await trial?.(checked)) ?? {};
  const warnings = [...checked.bundle.warnings, ...(await adviceOn(checked)), ...seen];
  return { path, ok: errors.length === 0, format, type, slug, name, errors, warnings };
}

async function load(path: string, sourceMaps: boolean): Promise<Checked> {
  if (!existsSync(path)) throw new DeskshopError('not_found', 'There is no such file or folder.');
  const stats = statSync(path);
  if (stats.isDirectory() || isLoneModule(path)) {
    const source = await buildSource(openSource(path), { sourceMaps });
    const { icon, card } = artOf(source);
    return { ...source, source, hasCatalogArt: Boolean(icon ?? card) };
  }
  checkArchiveSize(stats.size);
  const bytes = readFileSync(path);
  return { bytes, bundle: await readBundle(bytes, basename(path)), hasCatalogArt: false };
}
