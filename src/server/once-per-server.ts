import type { ServerContext } from './context.ts';

/** Returns a function that creates a value on its first call for a server, so that features can share it. */
export function oncePerServer<T>(create: (context: ServerContext) => T): (context: ServerContext) => T {
  const values = new WeakMap<ServerContext, T>();
  return (context) => {
    if (!values.has(context)) values.set(context, create(context));
    return values.get(context) as T;
  };
}
