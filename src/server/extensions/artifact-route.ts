import { mimes } from 'mrmime';
import { DeskshopError } from '../../common/errors.ts';
import type { Definition } from '../../protocol/extension-definitions.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { requireExtension } from './read.ts';

/** The usual ending of each type that has several, or that is not registered. */
const ENDINGS = new Map([
  ['text/plain', 'txt'],
  ['text/html', 'html'],
  ['text/markdown', 'md'],
  ['text/javascript', 'js'],
  ['text/x-typescript', 'ts'],
  ['text/x-python', 'py'],
  ['text/x-shellscript', 'sh'],
]);

function getArtifactFileName(name: string, { mime_type = 'text/plain' }: Definition<'artifact'>): string {
  const type = mime_type.split(';')[0]?.trim().toLowerCase() ?? '';
  return `${name}.${ENDINGS.get(type) ?? Object.keys(mimes).find((ending) => mimes[ending] === type) ?? 'txt'}`;
}

export function addArtifactRoute(api: Api, { db }: ServerContext): void {
  api.route(
    {
      method: 'get',
      path: '/extensions/{artifactId}/download',
      summary: "Download an artifact's content as a file",
      access: 'user',
      rawResponse: 'application/octet-stream',
    },
    async ({ caller, params }) => {
      const { type, name, definition } = await requireExtension(db, caller.user.id, params.artifactId);
      if (type !== 'artifact' || typeof definition.content !== 'string')
        throw new DeskshopError('invalid_arguments', `"${name}" is not an artifact with content.`);
      // Its own media type could make a browser run it.
      const disposition = `attachment; filename="${getArtifactFileName(name, definition)}"`;
      const headers = { 'Content-Type': 'application/octet-stream', 'Content-Disposition': disposition };
      return new Response(definition.content, { headers });
    },
  );
}
