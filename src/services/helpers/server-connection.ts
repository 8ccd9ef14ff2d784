import type { ServerConnection, ServiceHost } from '../types.ts';

/** Resolves to the server's client if the browser is signed in. A card can start before that has loaded. */
export async function getConnection({ server }: ServiceHost): Promise<ServerConnection | undefined> {
  await server?.loading;
  const client = server?.client.peek();
  return client?.user.peek() && client;
}
