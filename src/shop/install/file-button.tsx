import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from '../pieces.tsx';

interface FileButtonProps {
  look?: 'primary';
  multiple?: boolean;
  onFiles(files: [File, ...File[]]): unknown;
  children: ComponentChildren;
}

/** It sets no `accept`: phones grey out files whose extension they do not know, `.wp` among them. */
export function FileButton({ look, multiple, onFiles, children }: FileButtonProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button look={look} icon="upload" onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        onChange={({ currentTarget }) => {
          const [first, ...rest] = currentTarget.files ?? [];
          // So that choosing the same file again, once it is mended, counts as a change.
          currentTarget.value = '';
          if (first) onFiles([first, ...rest]);
        }}
      />
    </>
  );
}
