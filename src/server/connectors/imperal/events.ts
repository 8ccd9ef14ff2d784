import { randomUUID } from 'node:crypto';
import { DeskshopError, errorMessage } from '../../../common/errors.ts';
import type { Json } from '../../../common/json.ts';
import { matchesEvent, PROGRESS_EVENT, REFRESH_EVENT, toFullEventName } from '../../../protocol/imperal.ts';
import type { Answer } from './results.ts';
import type { Scope } from './scope.ts';
import { expireSkeletons } from './skeletons.ts';

export const EVENT_TASK = 'event';
const MAX_EVENT_DEPTH = 5;

/** Tells the user's open windows, and starts the extension's own handlers for the event. */
export async function emitEvent(scope: Scope, shortName: string, data: Json): Promise<void> {
  const { appId, subscriptions } = scope.extension;
  const name = toFullEventName(appId, shortName);
  if (scope.depth >= MAX_EVENT_DEPTH)
    throw new DeskshopError('flooded', `The handlers of "${name}" keep emitting events for each other.`);
  scope.emit({ name, data });
  for (const subscription of new Set(subscriptions)) {
    if (!matchesEvent(appId, subscription, name)) continue;
    const payload = { subscription, name, data, depth: scope.depth + 1 };
    await scope.addTask({ name: EVENT_TASK, payload, key: randomUUID() }, 0);
  }
}

/** Without `panels`, all of them are refreshed. */
export function refreshPanels(scope: Scope, panels?: string[]): void {
  if (panels?.length !== 0) scope.emit({ name: REFRESH_EVENT, data: { panels: panels ?? null } });
}

/** `null` takes the progress bar away. */
export function showProgress(scope: Scope, data: { percent: number; message: string } | null): void {
  if (data || scope.progress.isShown) scope.emit({ name: PROGRESS_EVENT, data });
  scope.progress.isShown = data !== null;
}

/** Does what follows a function or a background task, wherever it was called from. */
export async function announceResult(
  scope: Scope,
  functionName: string,
  { result, panels, isPending }: Answer,
  isBackground = false,
): Promise<void> {
  if (isPending) return;
  showProgress(scope, null);
  if (!result.ok) return;
  const declared = scope.extension.functions.find(({ name }) => name === functionName);
  const mayHaveWritten = isBackground || declared?.actionType !== 'read';
  if (mayHaveWritten) await expireSkeletons(scope);
  // The function has run, so an event that cannot be kept for its handlers must not make it look failed.
  if (declared?.event)
    await emitEvent(scope, declared.event, result.data).catch((error: unknown) =>
      scope.notify(`The handlers of "${declared.event}" did not run. ${errorMessage(error)}`),
    );
  if (mayHaveWritten || panels) refreshPanels(scope, panels);
}
