// Markdown is parsed into tokens and drawn as elements, so nothing in it is ever read as HTML.
import { Lexer, type MarkedToken, type Token } from 'marked';
import { type ComponentChildren, h, type JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { toText, type UiNode } from '../tree.ts';
import { Code } from './display.tsx';
import { Link } from './interactive.tsx';
import { Image } from './media.tsx';
import './prose.css';

const ENTITY = /&(#\d+|#x[\da-f]+|[a-z]+);/gi;

function decodeEntities(text: string): string {
  return text.replace(
    ENTITY,
    (entity) => new DOMParser().parseFromString(entity, 'text/html').body.textContent ?? entity,
  );
}

function toPlainText(token: Token): string {
  if ('tokens' in token && token.tokens) return token.tokens.map(toPlainText).join('');
  return token.type === 'text' ? decodeEntities(token.text) : 'text' in token ? token.text : ' ';
}

function drawAll(tokens: Token[] = []): ComponentChildren[] {
  return tokens.map((token) => draw(token as MarkedToken));
}

function draw(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case 'heading':
      return h(`h${Math.min(token.depth + 1, 6)}`, null, drawAll(token.tokens));
    case 'paragraph':
      return <div>{drawAll(token.tokens)}</div>;
    case 'blockquote':
    case 'strong':
    case 'em':
    case 'del':
      return h(token.type, null, drawAll(token.tokens));
    case 'br':
    case 'hr':
      return h(token.type, null);
    case 'code':
      return <Code props={{ content: token.text }} />;
    case 'codespan':
      return <code>{token.text}</code>;
    case 'list': {
      const items = token.items.map((item, position) => <li key={position}>{drawAll(item.tokens)}</li>);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case 'checkbox':
      return token.checked ? '☑ ' : '☐ ';
    case 'link':
      return <Link type="Link" props={{ label: toPlainText(token), href: decodeEntities(token.href) }} />;
    case 'image':
      return <Image props={{ src: decodeEntities(token.href), alt: token.text }} />;
    case 'table':
      return (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table is scrolled with the keyboard
        <div class="ds-imp-table" tabIndex={0}>
          <table>
            <tbody>
              {[token.header, ...token.rows].map((cells, position) => (
                <tr key={position}>
                  {cells.map((cell) =>
                    h(cell.header ? 'th' : 'td', { style: { textAlign: cell.align } }, drawAll(cell.tokens)),
                  )}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      );
    case 'text':
      return token.tokens ? drawAll(token.tokens) : decodeEntities(token.text);
    case 'escape':
      return token.text;
    case 'space':
    case 'def':
      return null;
    default:
      return token.raw;
  }
}

export function Markdown({ props }: UiNode): JSX.Element {
  const text = toText(props.content);
  return <div class="ds-imp-prose">{useMemo(() => drawAll(Lexer.lex(text)), [text])}</div>;
}
