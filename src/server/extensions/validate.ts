import * as z from 'zod';
import { DEFINITION_SCHEMAS } from '../../protocol/extension-definitions.ts';
import { type Extension, newExtensionSchema } from '../../protocol/extensions.ts';
import { validationError } from '../http/body.ts';
import { validateJob } from '../jobs/validate.ts';

/** Throws an error that names each wrong field. Nothing is saved without passing this. */
export async function validateContent(
  extension: Pick<Extension, 'type'> & Record<'description' | 'definition' | 'trigger_def', unknown>,
): Promise<void> {
  const { description, trigger_def } = newExtensionSchema.shape;
  const schema = z.object({ description, definition: DEFINITION_SCHEMAS[extension.type], trigger_def });
  const { error } = schema.safeParse(extension);
  if (error) throw validationError(`The ${extension.type} is not valid.`, error.issues);
  if (extension.type === 'job') await validateJob(extension);
}
