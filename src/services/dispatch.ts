import type { core } from 'zod/mini';
import { DeskshopError } from '../common/errors.ts';
import type { Caller, Service, ServiceHost } from './types.ts';

interface ServiceModule {
  default(host: ServiceHost): Service;
}

/** Calls wait on one promise for each service, so they start in the order that they arrived. */
const loading = new Map<string, Promise<ServiceModule>>();

/** Loads the service in `<name>/service.ts`. The bundler fixes the list of names. */
async function loadService(host: ServiceHost, name: string): Promise<Service> {
  const module = loading.get(name) ?? load(name);
  loading.set(name, module);
  try {
    return host.getService((await module).default);
  } catch (cause) {
    loading.delete(name);
    throw new DeskshopError('not_available', `The service "${name}" is not available.`, { cause });
  }
}

async function load(name: string): Promise<ServiceModule> {
  return import(`./${name.replace(/[^a-z-]/g, '_')}/service.ts`);
}

/** Runs a frame's call, if the method exists, the caller has its permission, and the arguments are valid. */
export async function dispatch(
  host: ServiceHost,
  caller: Caller,
  path: string,
  args: unknown,
): Promise<unknown> {
  const [serviceName = '', name = ''] = path.split('.');
  const { methods, handlers } = await loadService(host, serviceName);
  const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
  if (!method) throw new DeskshopError('not_found', `There is no host call "${path}".`);
  if (method.permission) caller.require(method.permission);
  const parsed = method.args.safeParse(args);
  if (parsed.success) return handlers[name]?.(caller, parsed.data);
  const [issue] = parsed.error.issues;
  const subject = issue?.path.length ? `"${issue.path.join('.')}"` : 'the argument';
  throw new DeskshopError('invalid_arguments', `${path}: ${subject} ${describeIssue(issue)}.`);
}

function describeIssue(issue: core.$ZodIssue | undefined): string {
  if (issue?.code === 'invalid_type') return `must be of type ${issue.expected}`;
  // This is zod's default message, for a schema that has none of its own.
  if (issue?.message === 'Invalid input') return `is not valid (${issue.code.replace('_', ' ')})`;
  return `is not valid: ${issue?.message}`;
}
