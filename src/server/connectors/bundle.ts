import { writeArchive } from '../../archive/write.ts';
import type { Files } from '../../bundle/bundle.ts';
import { encodeUtf8 } from '../../common/text.ts';
import { createSchemaForm } from '../../forms/json-schema.ts';
import { DEFINITION_FILE, DEFINITION_FORMAT, type Definition } from '../../protocol/connector-definition.ts';
import { type NewOffer, readOffer } from '../offers/read-offer.ts';
import type { Description } from './connector.ts';
import type { ConnectorRow } from './stored.ts';

const MAX_TITLE_LENGTH = 100;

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
    description: description.description,
    author: description.author ?? '',
    functions: listed.map(({ name, title, description, effect, form, parameters }) => ({
      name,
      title: title.slice(0, MAX_TITLE_LENGTH) || name,
      description,
      effect,
      form: form ?? createSchemaForm(parameters),
    })),
    views: description.views,
    viewData: description.viewData ?? null,
    network: description.network ?? [],
  };
  const files: Files = new Map(description.files);
  files.set(DEFINITION_FILE, encodeUtf8(JSON.stringify(definition)));
  return readOffer(await writeArchive(files));
}
