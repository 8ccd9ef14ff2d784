import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from '../../../../ui/controls.tsx';
import { toText } from '../tree.ts';
import type { FieldProps } from './fields.tsx';
import { Labelled, useField } from './form.tsx';
import '../../../../ui/prose.css';

const KEPT_TAGS =
  /^(p|div|br|hr|h[1-6]|b|strong|i|em|u|s|strike|code|pre|blockquote|ul|ol|li|a|img|table|thead|tbody|tr|th|td)$/;
const DROPPED_TAGS = /^(script|style|template|title|iframe|object|svg|math)$/;
const KEPT_URL = /^(https?:|mailto:|data:image\/)/i;
const CHANGE_DELAY_MS = 600;
const COMMANDS = [
  ['Bold', 'bold'],
  ['Italic', 'italic'],
  ['Heading', 'formatBlock', 'h2'],
  ['Text', 'formatBlock', 'p'],
  ['Bullets', 'insertUnorderedList'],
  ['Numbers', 'insertOrderedList'],
] as const;

/** Builds new elements for the formatting in `parent`, so that no script, style or handler comes along. */
function copyFormatting(parent: Node): Node[] {
  return [...parent.childNodes].flatMap((child): Node[] => {
    if (child.nodeType === Node.TEXT_NODE) return [document.createTextNode(child.textContent ?? '')];
    if (!(child instanceof Element) || DROPPED_TAGS.test(child.localName)) return [];
    if (!KEPT_TAGS.test(child.localName)) return copyFormatting(child);
    const copy = document.createElement(child.localName);
    const url = child.getAttribute(child.localName === 'img' ? 'src' : 'href') ?? '';
    const attribute = child.localName !== 'img' ? 'href' : /^data:/i.test(url) ? 'src' : 'data-src';
    if (KEPT_URL.test(url)) copy.setAttribute(attribute, url);
    if (copy instanceof HTMLImageElement) copy.alt = child.getAttribute('alt') ?? '';
    copy.append(...copyFormatting(child));
    return [copy];
  });
}

/** A remote picture is not loaded while it is being edited, but it stays in the text. */
function readHtml(editor: Element | null): string {
  return editor?.innerHTML.replaceAll('<img data-src=', '<img src=') ?? '';
}

export function RichEditor({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const ref = useRef<HTMLDivElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const pendingChange = useRef<() => void>(undefined);
  const html = toText(field.value);
  const { id, 'aria-label': label } = field.attributes;

  useLayoutEffect(() => {
    if (readHtml(ref.current) === html) return;
    ref.current?.replaceChildren(...copyFormatting(new DOMParser().parseFromString(html, 'text/html').body));
  }, [html]);

  function flush(): void {
    clearTimeout(timer.current);
    pendingChange.current?.();
    pendingChange.current = undefined;
  }
  useLayoutEffect(() => flush, []);

  function onInput(): void {
    field.write(readHtml(ref.current));
    if (!props.on_change) return;
    pendingChange.current = () => void field.send(props.on_change);
    clearTimeout(timer.current);
    timer.current = setTimeout(flush, CHANGE_DELAY_MS);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void field.submit(props.on_save);
  }

  return (
    <Labelled props={props} field={field}>
      <div class="ds-field ds-imp-editor">
        {(props.toolbar !== false || props.on_save) && (
          // biome-ignore lint/a11y/noStaticElementInteractions: a press on a button must leave the selection in the text
          <div class="ds-imp-row" onMouseDown={(event) => event.preventDefault()}>
            {props.toolbar !== false &&
              COMMANDS.map(([text, command, value]) => (
                <Button
                  key={text}
                  small
                  variant="quiet"
                  onClick={() => document.execCommand(command, false, value)}
                >
                  {text}
                </Button>
              ))}
            {props.on_save && (
              <Button small variant="soft" onClick={() => field.submit(props.on_save)}>
                Save
              </Button>
            )}
          </div>
        )}
        {/* biome-ignore lint/a11y/useSemanticElements: a textarea cannot show formatting */}
        <div
          ref={ref}
          id={id}
          class="ds-prose"
          contentEditable
          role="textbox"
          tabIndex={0}
          aria-multiline
          aria-label={label ?? toText(props.label)}
          data-placeholder={toText(props.placeholder)}
          onInput={onInput}
          onBlur={flush}
          onKeyDown={onKeyDown}
        />
      </div>
    </Labelled>
  );
}
