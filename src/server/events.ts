// What happens in an account, for the jobs that wait for it.
import { createLocalBroker } from './broker/broker.ts';
import type { ServerContext } from './context.ts';
import { oncePerServer } from './once-per-server.ts';

export interface ServerEvent {
  userId: string;
  name: string;
  data: unknown;
}

const TOPIC = 'events';
const getEmitter = oncePerServer(createLocalBroker);

/** Only this node receives it, so it starts one run of a job however many nodes there are. Call it after the commit. */
export function raiseEvent(context: ServerContext, event: ServerEvent): void {
  getEmitter(context).publish(TOPIC, event);
}

export function onEvent(context: ServerContext, listener: (event: ServerEvent) => unknown): () => void {
  return getEmitter(context).subscribe(TOPIC, listener);
}
