import { writeArchive } from '../../archive/write.ts';
import type { Files } from '../../bundle/bundle.ts';
import { LIMITS, MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { encodeUtf8 } from '../../common/text.ts';
import { createSchemaForm } from '../../forms/json-schema.ts';
import { DEFINITION_FILE, DEFINITION_FORMAT, type Definition } from '../../protocol/connector-definition.ts';
import { type NewOffer, readOffer } from '../offers/read-offer.ts';
import type { Description } from './connector.ts';
import type { ConnectorRow } from './stored.ts';

const MAX_TITLE_LENGTH = 100;
/** Descriptions that are written for models can run to pages. The API still has them whole. */
const MAX_DESCRIPTION_LENGTH = 1000;

const shorten = (text: string): string =>
  text.length > MAX_DESCRIPTION_LENGTH ? `${text.slice(0, MAX_DESCRIPTION_LENGTH)}…` : text;

/** Builds the bundle through which desktops use a connector, and validates it as they will. */
export async function createOffer(
  { name, kind, slug }: Pick<ConnectorRow, 'name' | 'kind' | 'slug'>,
  description: Description,
  revision: number,
): Promise<NewOffer> {
  const listed = description.functions.filter(({ visibility = 'others' }) => visibility === 'others');
  const definition: Definition = {
    format: DEFINITION_FORMAT,
    name,
    kind,
    slug,
    version: `1.0.${revision}`,
    title: description.title.trim().slice(0, MAX_TITLE_LENGTH) || name,
    description: shorten(description.description),
    author: description.author ?? '',
    functions: listed.map(({ name, title, description, effect, form, parameters }) => ({
      name,
      title: title.slice(0, MAX_TITLE_LENGTH) || name,
      description: shorten(description),
      effect,
      form: form ?? createSchemaForm(parameters),
    })),
    views: description.views,
    viewData: description.viewData ?? null,
    network: description.network ?? [],
  };
  const bytes = encodeUtf8(JSON.stringify(definition));
  if (bytes.length > LIMITS.manifestBytes) {
    const message = `The functions and forms of ${name} take over ${LIMITS.manifestBytes / MIB} MiB, which is more than a bundle can describe. Have it offer fewer.`;
    throw new DeskshopError('invalid_reply', message);
  }
  const files: Files = new Map(description.files).set(DEFINITION_FILE, bytes);
  return readOffer(await writeArchive(files));
}
