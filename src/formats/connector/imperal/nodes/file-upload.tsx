import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MIB } from '../../../../bundle/limits.ts';
import { toBase64 } from '../../../../common/bytes.ts';
import { randomId } from '../../../../common/random-id.ts';
import { Icon } from '../../../../ui/icon.tsx';
import { type Props, toList, toNumber, toRecords, toText } from '../tree.ts';
import { Caption } from './content.tsx';
import type { FieldProps } from './fields.tsx';
import { Labelled, useField } from './form.tsx';

/** In base64, this much still fits in one call. */
const MAX_TOTAL_MIB = 5;

function isAccepted({ name, type }: File, props: Props): boolean {
  const hasEnding = (ending: string): boolean =>
    name.toLowerCase().endsWith(`.${ending.replace(/^\./, '').toLowerCase()}`);
  if (toList(props.blocked_extensions).map(toText).some(hasEnding)) return false;
  return (toText(props.accept) || '*')
    .split(',')
    .map((pattern) => pattern.trim())
    .some(
      (pattern) =>
        /^\*(\/\*)?$/.test(pattern) ||
        (pattern.includes('/') ? type.startsWith(pattern.replace('*', '')) : hasEnding(pattern)),
    );
}

function findProblem(files: File[], props: Props): string | undefined {
  const maxFiles = props.multiple ? toNumber(props.max_files, 0) : 1;
  const maxSize = toNumber(props.max_size_mb, 10);
  const maxTotal = Math.min(toNumber(props.max_total_mb, 0) || MAX_TOTAL_MIB, MAX_TOTAL_MIB);
  if (maxFiles && files.length > maxFiles) return `Choose at most ${maxFiles}.`;
  for (const file of files) {
    if (!isAccepted(file, props)) return `${file.name} is not a kind of file that is accepted here.`;
    if (file.size > maxSize * MIB) return `${file.name} is larger than ${maxSize} MB.`;
  }
  return files.reduce((sum, { size }) => sum + size, 0) > maxTotal * MIB
    ? `At most ${maxTotal} MB can be sent at once.`
    : undefined;
}

export function FileUpload({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const [problem, setProblem] = useState<string>();

  async function choose(files: File[]): Promise<void> {
    const found = findProblem(files, props);
    setProblem(found);
    if (found || files.length === 0) return;
    const encode = async (file: File) => ({
      client_id: randomId(),
      name: file.name,
      size: file.size,
      mime_type: file.type,
      data_base64: toBase64(new Uint8Array(await file.arrayBuffer())),
    });
    const encoded = await Promise.all(files.map(encode)).catch(() =>
      setProblem('That could not be read as a file.'),
    );
    if (encoded) await field.change(encoded, props.on_upload);
  }

  return (
    <Labelled props={{ ...props, error: problem }} field={field}>
      <label
        class="ds-imp-drop"
        data-variant={toText(props.variant)}
        onDragOver={(event) => event.preventDefault()}
        onDrop={(event) => {
          event.preventDefault();
          void choose([...(event.dataTransfer?.files ?? [])]);
        }}
      >
        <Icon name="upload" size={20} />
        {toText(props.title) || (props.multiple ? 'Choose or drop files' : 'Choose or drop a file')}
        <Caption value={props.hint} />
        <input
          type="file"
          class="ds-visually-hidden"
          accept={toText(props.accept)}
          multiple={Boolean(props.multiple)}
          onChange={({ currentTarget: input }) => {
            void choose([...(input.files ?? [])]);
            input.value = '';
          }}
        />
      </label>
      {toRecords(field.value).map((file) => (
        <div key={toText(file.client_id)} class="ds-imp-control">
          {props.show_previews && toText(file.mime_type).startsWith('image/') && (
            <img
              alt=""
              height={32}
              src={`data:${toText(file.mime_type)};base64,${toText(file.data_base64)}`}
            />
          )}
          <Caption value={file.name} />
        </div>
      ))}
    </Labelled>
  );
}
