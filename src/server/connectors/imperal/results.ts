import { isRecord, type Json } from '../../../common/json.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import { failure } from '../results.ts';
import type { Outcome } from './protocol.ts';

export interface Answer {
  result: CallResult;
  ui?: Json;
  /** The panels that it asks to refresh. If it does not say, that is all of them. */
  panels?: string[];
  /** True if the function goes on in the background. */
  isPending?: boolean;
}

/** Reads the SDK's `ActionResult`. A plain tool or a hook may return anything else, which is taken as data. */
export function readActionResult(outcome: Outcome): Answer {
  if ('error' in outcome) return { result: failure(outcome.error.code, outcome.error.message) };
  const value = outcome.value ?? null;
  if (!isRecord(value)) return { result: { ok: true, data: value } };
  if (typeof value.type === 'string' && isRecord(value.props))
    return { result: { ok: true, data: null }, ui: value };
  const { status, data = null, summary, error, error_code: code, ui, refresh_panels: panels } = value;
  if (status === 'error')
    return {
      result: failure(String(code || 'extension_error'), String(error || summary || 'The function failed.')),
      ui,
    };
  if (status !== 'success' || !('data' in value)) return { result: { ok: true, data: value }, ui };
  return {
    result: { ok: true, data, ...(summary ? { summary: String(summary) } : {}) },
    ui,
    panels: Array.isArray(panels) ? panels.map(String) : undefined,
    isPending: value.is_pending === true,
  };
}
