import { writeArchive } from '../../archive/write.ts';
import type { Files } from '../../bundle/bundle.ts';
import { LIMITS, MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { encodeUtf8 } from '../../common/text.ts';
import { createSchemaForm } from '../../forms/json-schema.ts';
import { DEFINITION_FILE, DEFINITION_FORMAT, type Definition } from '../../protocol/connector-definition.ts';
import type { NewOffer } from '../offers/read-offer.ts';
import { runInWorker } from '../worker/client.ts';
import type { Description } from './connector.ts';
import type { ConnectorRow } from './stored.ts';

const MAX_TITLE_LENGTH = 100;
/** Descriptions that are written for models can run to pages. The API still has them whole. */
const MAX_DESCRIPTION_LENGTH = 1000;

const shorten = (text: string): string =>
  text.length > MAX_DESCRIPTION_LENGTH ? `${text.slice(0, MAX_DESCRIPTION_LENGTH)}…` : text;

function assertFits(connectorName: string, length: number): void {
  if (length <= LIMITS.manifestBytes) return;
  const message = `The functions and forms of ${connectorName} take over ${LIMITS.manifestBytes / MIB} MiB, which is more than a bundle can describe. Have it offer fewer.`;
  throw new DeskshopError('invalid_reply', message);
}

/** A form can be much larger than its schema, so this stops at the first that does not fit. */
function listFunctions(connectorName: string, { functions }: Description): Definition['functions'] {
  const listed = functions.filter(({ visibility = 'others' }) => visibility === 'others');
  let length = 0;
  return listed.map(({ name, title, description, effect, form, parameters }) => {
    const entry = {
      name,
      title: title.slice(0, MAX_TITLE_LENGTH) || name,
      description: shorten(description),
      effect,
      form: form ?? createSchemaForm(parameters),
    };
    length += JSON.stringify(entry).length;
    assertFits(connectorName, length);
    return entry;
  });
}

/** Builds the bundle through which desktops use a connector, and validates it as they will. */
export async function createOffer(
  { name, kind, slug }: Pick<ConnectorRow, 'name' | 'kind' | 'slug'>,
  description: Description,
  revision: number,
): Promise<NewOffer> {
  const definition: Definition = {
    format: DEFINITION_FORMAT,
    name,
    kind,
    slug,
    version: `1.0.${revision}`,
    title: description.title.trim().slice(0, MAX_TITLE_LENGTH) || name,
    description: shorten(description.description),
    author: description.author ?? '',
    functions: listFunctions(name, description),
    views: description.views,
    viewData: description.viewData ?? null,
    network: description.network ?? [],
  };
  const bytes = encodeUtf8(JSON.stringify(definition));
  assertFits(name, bytes.length);
  const files: Files = new Map(description.files).set(DEFINITION_FILE, bytes);
  return runInWorker("The connector's bundle", 'readOffer', [await writeArchive(files)]);
}
