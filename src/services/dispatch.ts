import { DeskshopError } from '../bundle/errors.ts';
import type { Caller, Host, Service } from './service.ts';

const loading = new Map<string, Promise<{ default(host: Host): Service }>>();

/** Loads the service in `<name>.service.ts`. The bundler fixes the list of names. */
export async function serviceNamed(host: Host, name: string): Promise<Service> {
  if (!loading.has(name)) loading.set(name, load(name));
  try {
    return host.service((await (loading.get(name) as ReturnType<typeof load>)).default);
  } catch (cause) {
    loading.delete(name);
    throw new DeskshopError('not_available', `The service "${name}" is not available.`, { cause });
  }
}

async function load(name: string): Promise<{ default(host: Host): Service }> {
  return import(`./${name.replace(/[^a-z-]/g, '_')}.service.ts`);
}

/** Runs a frame's call, if the method exists, the caller has its permission, and the arguments fit. */
export async function dispatch(host: Host, caller: Caller, path: string, args: unknown): Promise<unknown> {
  const [serviceName = '', name = ''] = path.split('.');
  const { methods } = await serviceNamed(host, serviceName);
  const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
  if (!method) throw new DeskshopError('not_found', `There is no host call "${path}".`);
  if (method.permission) caller.require(method.permission);
  const parsed = method.args.safeParse(args);
  if (parsed.success) return method.run(caller, parsed.data);
  const [issue] = parsed.error.issues;
  const what = issue?.path.length ? `"${issue.path.join('.')}"` : 'the argument';
  const why =
    issue?.code === 'invalid_type'
      ? `must be of type ${issue.expected}`
      : issue?.message === 'Invalid input'
        ? `is not valid (${issue.code.replace('_', ' ')})`
        : `is not valid: ${issue?.message}`;
  throw new DeskshopError('invalid_arguments', `${path}: ${what} ${why}.`);
}
