// A project groups threads, and gives new ones their agent. Its path is only a label.
import * as z from 'zod';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { type Project, projectFieldsSchema, projectSchema } from '../../protocol/assistant.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { resolveHomePath } from '../files/paths.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { requireAgent } from './agents.ts';

const MAX_PROJECTS = 500;
const DEFAULTS = {
  description: null,
  icon: null,
  color: null,
  default_agent: null,
  agent_ids: [],
  archived_at: null,
};
const HOME_FOLDER = /^(\/home|\/Users|[a-z]:[/\\]Users)[/\\][^/\\]+/i;

const fieldsSchema = projectFieldsSchema.partial();

async function listProjects(db: Database, userId: string): Promise<Project[]> {
  const query = db.selectFrom('projects').select('content_json').where('user_id', '=', userId);
  const projects: Project[] = (await query.execute()).map(({ content_json }) => JSON.parse(content_json));
  return projects.sort((a, b) => a.name.localeCompare(b.name));
}

export async function requireProject(db: Database, userId: string, id: string): Promise<Project> {
  const project = (await listProjects(db, userId)).find((each) => each.id === id);
  if (project) return project;
  throw apiError('not_found', 'project not found', 'There is no project with this id.');
}

export function addProjectRoutes(api: Api, context: ServerContext): void {
  const { db } = context;
  const all = { path: '/projects', access: 'user', response: projectSchema } as const;
  const one = { ...all, path: '/projects/{projectId}' } as const;
  const getTime = (): string => new Date(context.now()).toISOString();

  async function save(
    user_id: string,
    before: Omit<Project, 'updated_at'>,
    change: Partial<Project>,
  ): Promise<Project> {
    const { path, default_agent } = change;
    if (path && resolveHomePath(path.replace(HOME_FOLDER, '~')) === undefined)
      throw apiError(
        'invalid_arguments',
        `path must be within home directory: ${path}`,
        'Start the path with ~/.',
      );
    if (default_agent) await requireAgent(context, user_id, default_agent);
    const project = { ...before, ...change, updated_at: getTime() };
    const content_json = JSON.stringify(project);
    await db
      .insertInto('projects')
      .values({ id: project.id, user_id, content_json })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ content_json }))
      .execute();
    return project;
  }

  api.route(
    {
      ...all,
      method: 'get',
      summary: 'List the projects. `archived=true` adds the deleted ones',
      query: z.object({ archived: z.string().optional() }),
      response: z.array(projectSchema),
    },
    async ({ caller, query }) =>
      (await listProjects(db, caller.user.id)).filter(
        ({ archived_at }) => query.archived === 'true' || !archived_at,
      ),
  );

  api.route(
    { ...all, method: 'post', summary: 'Create a project', body: fieldsSchema, status: 201 },
    async ({ caller: { user }, body }) => {
      const { name, path } = body;
      if (!name || !path)
        throw apiError(
          'invalid_arguments',
          'name and path are required',
          'Give the project a name and a path.',
        );
      if ((await listProjects(db, user.id)).length >= MAX_PROJECTS)
        throw new DeskshopError(
          'quota_exceeded',
          `An account may have ${MAX_PROJECTS} projects. Rename an old one.`,
        );
      return save(user.id, { id: `prj_${randomId()}`, name, path, ...DEFAULTS, created_at: getTime() }, body);
    },
  );

  api.route({ ...one, method: 'get', summary: 'Read a project' }, ({ caller, params }) =>
    requireProject(db, caller.user.id, params.projectId),
  );

  api.route(
    {
      ...one,
      method: 'patch',
      summary: 'Change a project. `archived_at: null` restores it',
      body: fieldsSchema.extend({ archived_at: z.null().optional() }),
    },
    async ({ caller: { user }, params, body }) =>
      save(user.id, await requireProject(db, user.id, params.projectId), body),
  );

  api.route(
    { ...one, method: 'delete', summary: 'Archive a project' },
    async ({ caller: { user }, params }) =>
      save(user.id, await requireProject(db, user.id, params.projectId), { archived_at: getTime() }),
  );
}
