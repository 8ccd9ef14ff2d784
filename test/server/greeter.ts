import { DeskshopError } from '../../src/common/errors.ts';
import type { Feature } from '../../src/server/feature.ts';

/** A feature with the smallest possible socket, which only its user may open. */
export const greeter: Feature = {
  name: 'greeter',
  addRoutes(api) {
    api.socket({ path: '/greet/{userId}', summary: 'Greet', access: 'user' }, ({ caller, params }) => {
      if (params.userId !== caller.user.id) throw new DeskshopError('not_found', 'That is someone else.');
      return (socket) => socket.send(JSON.stringify({ hello: caller.user.name }));
    });
  },
};
