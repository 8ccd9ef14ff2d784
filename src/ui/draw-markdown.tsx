// Markdown is parsed into tokens and drawn as elements, so nothing in it is ever read as HTML.
import { Lexer, type MarkedToken, type Token } from 'marked';
import { type ComponentChildren, h } from 'preact';
import './prose.css';

/** The parts that could reach outside the text are the caller's to draw. */
export interface MarkdownParts {
  link(label: string, href: string): ComponentChildren;
  image(alt: string, src: string): ComponentChildren;
  code(text: string, language: string): ComponentChildren;
  tableClass: string;
}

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

/** Put the result in an element with the class `ds-prose`. It throws if the text is nested too deeply. */
export function drawMarkdown(text: string, parts: MarkdownParts): ComponentChildren {
  return Lexer.lex(text).map((token) => draw(token as MarkedToken, parts));
}

function draw(token: MarkedToken, parts: MarkdownParts): ComponentChildren {
  const drawAll = (tokens: Token[] = []): ComponentChildren[] =>
    tokens.map((each) => draw(each as MarkedToken, parts));
  switch (token.type) {
    case 'heading':
      return h(`h${Math.min(token.depth + 1, 6)}`, { dir: 'auto' }, drawAll(token.tokens));
    case 'paragraph':
      return <div dir="auto">{drawAll(token.tokens)}</div>;
    case 'blockquote':
    case 'strong':
    case 'em':
    case 'del':
      return h(token.type, null, drawAll(token.tokens));
    case 'br':
    case 'hr':
      return h(token.type, null);
    case 'code':
      return parts.code(token.text, token.lang?.split(/\s/)[0] ?? '');
    case 'codespan':
      return <code>{token.text}</code>;
    case 'list': {
      const items = token.items.map((item, position) => <li key={position}>{drawAll(item.tokens)}</li>);
      return token.ordered ? (
        <ol dir="auto" start={Number(token.start)}>
          {items}
        </ol>
      ) : (
        <ul dir="auto">{items}</ul>
      );
    }
    case 'checkbox':
      return token.checked ? '☑ ' : '☐ ';
    case 'link':
      return parts.link(toPlainText(token), decodeEntities(token.href));
    case 'image':
      return parts.image(token.text, decodeEntities(token.href));
    case 'table':
      return (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table is scrolled with the keyboard
        <div class={parts.tableClass} tabIndex={0}>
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
