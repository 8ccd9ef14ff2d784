import type { Handover } from './types.ts';

/** Returns a sentence for each thing that a handover lets the new code do, worded like a permission. */
export function describeHandover({ owner, hasSecrets, hasWires }: Handover): string[] {
  return [
    owner
      ? `Read and change the data that ${owner.name} ${owner.version} saved`
      : 'Read and change the data that something else saved under this name',
    ...(hasSecrets ? ['Read the secret settings in that data, such as passwords and API keys'] : []),
    ...(hasWires ? ['Receive what other widgets send over the wires that you connected'] : []),
  ];
}
