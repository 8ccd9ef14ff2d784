import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Button } from '../components.tsx';

interface FileButtonProps {
  variant?: 'primary';
  multiple?: boolean;
  onFiles(files: [File, ...File[]]): unknown;
  children: ComponentChildren;
}

/** It sets no `accept`: phones grey out files whose extension they do not know, `.wp` among them. */
export function FileButton({ variant, multiple, onFiles, children }: FileButtonProps): JSX.Element {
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
