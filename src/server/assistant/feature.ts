import type { Feature } from '../feature.ts';
import { withShortErrors } from '../http/api.ts';
import { addAgentRoutes } from './agent-routes.ts';
import { addChatRoutes } from './chat-routes.ts';
import { addModelRoutes } from './model-routes.ts';
import { addProjectRoutes } from './projects.ts';
import { MIGRATIONS } from './tables.ts';
import { addThreadRoutes } from './thread-routes.ts';

export const assistant: Feature = {
  name: 'assistant',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    addModelRoutes(api, context);
    for (const addRoutes of [addChatRoutes, addThreadRoutes, addAgentRoutes, addProjectRoutes])
      addRoutes(withShortErrors(api), context);
  },
};
