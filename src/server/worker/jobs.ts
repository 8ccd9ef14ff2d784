// The work that can take minutes on a small input from a user. Only the worker thread loads this file.

import type { Files } from '../../bundle/bundle.ts';
import type { ErrorCode } from '../../common/errors.ts';
import { readBundle } from '../../formats/read.ts';
import { checkWidget } from '../assistant/tools/check-widget.ts';
import { buildBundle } from '../extensions/bundle.ts';
import { editYamlConfig, formatYamlConfig, parseYamlConfig } from '../extensions/config-yaml.ts';
import { readOffer } from '../offers/read-offer.ts';

const readManifest = async (zip: Uint8Array) => (await readBundle(zip)).manifest;

/** Arguments and results are copied between the threads, so each job returns no more than its caller needs. */
export const JOBS = {
  parseYamlConfig,
  formatYamlConfig,
  editYamlConfig,
  checkWidget,
  readOffer,
  readManifest,
  /** Returns `undefined` for a bundle that is not valid. */
  findManifest: (zip: Uint8Array) => readManifest(zip).catch(() => undefined),
  zipWidget: async (files: Files) => (await buildBundle(files)).zip,
};

export type Jobs = typeof JOBS;

export interface JobRequest {
  name: keyof Jobs;
  args: unknown[];
}

/** A copy of an error has lost its class and its code. */
export type JobResponse = { result: unknown } | { error: Error; code?: ErrorCode };
