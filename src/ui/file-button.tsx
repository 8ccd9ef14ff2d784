import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from './controls.tsx';

interface FileButtonProps {
  variant?: 'primary';
  multiple?: boolean;
  /** Omit it for Deskshop's own files: phones grey out those whose extension they do not know, such as `.wp`. */
  accept?: string;
  onFiles(files: [File, ...File[]]): unknown;
  children: ComponentChildren;
}

export function FileButton({ variant, multiple, accept, onFiles, children }: FileButtonProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button variant={variant} icon="upload" onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        accept={accept}
        onChange={({ currentTarget }) => {
          const [first, ...rest] = currentTarget.files ?? [];
          // The value is cleared so that choosing the same file again, after fixing it, still counts as a
          // change.
          currentTarget.value = '';
          if (first) onFiles([first, ...rest]);
        }}
      />
    </>
  );
}
