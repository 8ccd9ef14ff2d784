import * as z from 'zod';

export const jobDefinitionSchema = z.looseObject({});
