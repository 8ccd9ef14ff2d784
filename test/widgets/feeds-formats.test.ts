// @vitest-environment happy-dom
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDate } from '../../catalog-sources/widgets/feeds/dates.ts';
import { decodeBytes } from '../../catalog-sources/widgets/feeds/encoding.ts';
import { escapeMarkup } from '../../catalog-sources/widgets/feeds/entities.ts';
import { parseFeed } from '../../catalog-sources/widgets/feeds/load.ts';
import { describeImport, exportOpml, importOpml } from '../../catalog-sources/widgets/feeds/opml.ts';

const FEED_URL = 'https://example.org/blog/feed';
const NOON = Date.UTC(2026, 5, 16, 12);

const parse = (text) => parseFeed(text, FEED_URL);
const rss = (item) => `<rss version="2.0"><channel><title>Blog</title><item>${item}</item></channel></rss>`;
const atom = (entry) => `<feed xmlns="http://www.w3.org/2005/Atom"><entry>${entry}</entry></feed>`;
const readFirst = (text) => parse(text).entries[0];

describe('formats', () => {
  it.each([
    [
      'RSS 2.0',
      `<rss xmlns:a="http://www.w3.org/2005/Atom"><channel><a:link rel="self" href="/feed"/>
        <image><title>Logo</title></image><title>Blog</title><link>/</link>
        <item><title>Hi</title><link>hi</link><guid isPermaLink="false">1</guid>
        <description>&lt;p>Text&lt;/p></description><pubDate>Tue, 16 Jun 2026 12:00:00 GMT</pubDate></item>
      </channel></rss>`,
    ],
    [
      'RSS 1.0',
      `<!DOCTYPE rdf:RDF [<!ENTITY dc "http://purl.org/dc/elements/1.1/">]>
      <rdf:RDF xmlns="http://purl.org/rss/1.0/" xmlns:d="&dc;"><channel><title>Blog</title><link>/</link></channel>
        <item rdf:about="1"><title>Hi</title><link>hi</link><d:description>Text</d:description>
        <d:date>2026-06-16T12:00Z</d:date></item></rdf:RDF>`,
    ],
    [
      'Atom 0.3',
      `<feed version="0.3" xmlns="http://purl.org/atom/ns#"><title>Blog</title><link rel="alternate" href="/"/>
        <entry><title mode="base64">SGk=</title><link rel="alternate" type="text/html" href="hi"/><id>1</id>
        <content type="text/html" mode="escaped">&lt;b>Text&lt;/b></content><issued>2026-06-16T12:00:00</issued></entry></feed>`,
    ],
    [
      'Atom 1.0',
      `<a:feed xmlns:a="http://www.w3.org/2005/Atom" xml:base="/x/"><a:title>Blog</a:title><a:link href=".."/>
        <a:entry xml:base="../blog/"><a:source><a:title>Other</a:title></a:source><a:title>Hi</a:title><a:id>1</a:id>
        <a:link rel="replies" href="c"/><a:link type="application/pdf" href="d"/><a:link href="hi"/>
        <a:content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">Te<b>xt</b></div></a:content>
        <a:updated>2026-06-17T00:00:00Z</a:updated><a:published>2026-06-16T14:00:00+02:00</a:published></a:entry></a:feed>`,
    ],
    [
      'JSON Feed',
      `\n{"version": "https://jsonfeed.org/version/1.1", "title": "Blog", "home_page_url": "/", "items": [null,
        {"id": 1, "title": "Hi", "url": "hi", "content_html": "<p>\nText</p>", "date_published": "2026-06-16T12:00:00Z"}]}`,
    ],
  ])('reads %s', (_, text) => {
    expect(parse(text)).toEqual({
      title: 'Blog',
      siteUrl: 'https://example.org/',
      entries: [{ guid: '1', title: 'Hi', summary: 'Text', link: 'https://example.org/blog/hi', date: NOON }],
    });
  });

  it.each([
    '<!doctype html><html><body><feed></feed>',
    '<rdf:RDF><foaf:Person/></rdf:RDF>',
    '{"items": []}',
    'Not found',
  ])('does not take %s for a feed', (text) => expect(parse(text)).toBeUndefined());

  it('skips junk around the feed, and an item that is cut off', () => {
    const junk = '\n <br />\n<b>Warning</b>: oops<?xml version="1.0"?>';
    expect(readFirst(`${junk}${rss('<title>Hi</title>')}<script>x</script>`).title).toBe('Hi');
    expect(parse('<rss><channel><item><title>A</title></item><item><title>B').entries).toHaveLength(1);
    expect(() => parse('<rss><channel><item><title>A')).toThrow('cut off');
  });

  it('keeps the newest 50 of a feed that lists its oldest first', () => {
    const items = Array.from({ length: 80 }, (_, n) => `<title>${n}</title><pubDate>${NOON + n}</pubDate>`);
    const { entries } = parse(rss(items.join('</item><item>')));
    expect([entries.length, entries[0].title, entries[49].title]).toEqual([50, '79', '30']);
  });
});

describe('text', () => {
  it.each([
    [rss('<title>Q&A &amp; caf&eacute;&nbsp;&notes; &#x1F600;</title>'), 'Q&A & café &notes; 😀'],
    [rss('<title><![CDATA[It&#8217;s <em>here</em>]]></title>'), 'It’s here'],
    [rss('<title>Vec&lt;T&gt; and the &lt;dialog&gt; element</title>'), 'Vec<T> and the <dialog> element'],
    [rss('<title>1 < 2 and x<y too</title>'), '1 < 2 and x<y too'],
    [rss('<title>Don&#146;t\u0000\u0008 &#55357;&#56832;&#55357;</title>'), 'Don’t 😀'],
    [rss('<media:title>No</media:title><TITLE>Yes</TITLE>'), 'Yes'],
    [atom('<title>&lt;b>Bold&lt;/b></title>'), '<b>Bold</b>'],
    [atom('<title type="text">&amp;amp;</title>'), '&amp;'],
    [atom('<title type="html">&lt;b>A&lt;/b> &amp;lt;b&amp;gt;</title>'), 'A <b>'],
    [atom('<title type="xhtml"><div>&lt;i&gt; &amp;amp;</div></title>'), '<i> &amp;'],
  ])('reads the title in %s', (text, title) => expect(readFirst(text).title).toBe(title));

  it.each([
    ['<![CDATA[<p>One</p><p>T<b>w</b>o<br>Three]]>', 'One Two Three'],
    ['<![CDATA[<style>p{}</style><script>a<b</script><img src=x onerror="a>b"><!-- c -->Text]]>', 'Text'],
    ['<![CDATA[<iframe src="x">No frames</iframe>A <video src="x"> B]]>', 'A B'],
    ['<![CDATA[<p>Shortened <a href="https://exa]]>', 'Shortened'],
    ['Not <b>escaped<br>at<p>all', 'Not escaped at all'],
  ])('reads the summary %s', (written, summary) => {
    const entry = readFirst(rss(`<description>${written}</description><title>Hi</title>`));
    expect([entry.summary, entry.title]).toEqual([summary, 'Hi']);
  });

  it('cuts a long summary at a word', () => {
    const { summary } = readFirst(rss(`<description>${'word '.repeat(9000)}</description>`));
    expect(summary).toMatch(/^(word ){100,119}word…$/);
  });

  it('returns any escaped line as it was', () => {
    const line = fc.stringMatching(/^[!-~é漢]{1,40}$/u);
    fc.assert(
      fc.property(line, (text) => {
        const title = `<title type="html">${escapeMarkup(escapeMarkup(text))}</title>`;
        expect(readFirst(atom(title)).title).toBe(text);
      }),
      { seed: 1 },
    );
  });
});

it.each([
  ['<link> /a?b=1&copy=2 </link>', 'https://example.org/a?b=1&copy=2'],
  ['<link><![CDATA[/a?b=1&amp;c=2]]></link>', 'https://example.org/a?b=1&c=2'],
  ['<link>www.example.net/a</link>', 'https://www.example.net/a'],
  ['<guid>https://example.net/1</guid>', 'https://example.net/1'],
  ['<guid isPermaLink="false">https://example.net/1</guid>', undefined],
  ['<guid>17</guid><enclosure url="/1.mp3"/>', 'https://example.org/1.mp3'],
  ['<link>javascript:alert(1)</link><guid>data:text/html,x</guid>', undefined],
])('reads the link in %s', (item, link) => expect(readFirst(rss(`<title>A</title>${item}`)).link).toBe(link));

it('resolves links against the site if another host serves its feed', () => {
  const text = '<rss><channel><link>https://example.net/</link><item><link>/a</link></item></channel></rss>';
  expect(readFirst(text).link).toBe('https://example.net/a');
});

describe('limits', () => {
  it('refuses entities that multiply, and expands no external or recursive one', () => {
    const levels = Array.from({ length: 9 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
    const declare = (entities, title) => `<!DOCTYPE rss [${entities}]>${rss(`<title>${title}</title>`)}`;
    expect(() => parse(declare(`<!ENTITY e0 "ha">${levels.join('')}`, '&e9;'))).toThrow('entities');
    expect(() => parse(declare(`<!ENTITY e "${'a'.repeat(9999)}">`, '&e;'.repeat(999)))).toThrow('entities');
    const text = declare('<!ENTITY x SYSTEM "other.xml"><!ENTITY y "&y;">', '&x; &y;');
    expect(readFirst(text).title).toBe('&x; &y;');
  });

  it('refuses too many items or tags', () => {
    expect(() => parse(rss('</item><item>'.repeat(20_000)))).toThrow('over 20,000 items');
    expect(() => parse('<?'.repeat(1_000_001))).toThrow('over a million tags');
  });

  // At this length, a reader that searched again from each repeat would not finish.
  it.each(['<b>', '</b>', '<', '<b c="', '<b ', '&', '&x', '<!ENTITY a "', ' ', '<svg>'])(
    'reads 100,000 times %j',
    (part) => {
      const text = part.repeat(100_000);
      for (const summary of [text, `<![CDATA[<p></p>${text}]]>`])
        expect(readFirst(rss(`<title>A</title><description>${summary}"></description>`)).title).toBe('A');
    },
  );

  it('gives clean text and web links for any mixture of markup', () => {
    const parts =
      `< > </ /> " = & ; &# 0 <![CDATA[ ]]> <!-- --> <title> </title> <link> </link> <item> </item>
      <description> <p> xml:base javascript: // a \u0001 \ud800`.split(/\s+/);
    fc.assert(
      fc.property(fc.array(fc.constantFrom(' ', ...parts), { size: 'medium' }), (chosen) => {
        const { entries } = parse(rss(`<title>A</title></item><item>${chosen.join('')}`));
        expect(entries[0].title).toBe('A');
        for (const { title, summary, link = 'https:' } of entries) {
          expect(title + summary).not.toMatch(/[\p{Cc}\p{Cs}]/u);
          expect(link).toMatch(/^https:/);
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('encodings', () => {
  const toUtf32 = (text) =>
    Buffer.from(Uint32Array.from([...text], (letter) => letter.codePointAt(0)).buffer);

  it.each(['', '\ufeff'])(
    'reads every form of Unicode that starts with %j, whatever the header says',
    (mark) => {
      const text = '\n<a>é😀</a>';
      const utf16 = () => Buffer.from(mark + text, 'utf16le');
      const forms = [Buffer.from(mark + text), utf16(), utf16().swap16(), toUtf32(mark + text)];
      for (const bytes of [...forms, toUtf32(mark + text).swap32()])
        expect(decodeBytes(bytes, 'text/xml; charset=iso-8859-1')).toBe(text);
    },
  );

  it.each([
    ['windows-1251', '', '\xc4\xe0', 'Да'],
    ['windows-1251', 'ISO-8859-1', '\xc4\xe0', 'Да'],
    ['iso-8859-1', '"koi8-r"', '\xe4\xc1', 'Да'],
    ['Shift_JIS', 'utf-8', '\x93\xfa\x96\x7b', '日本'],
    ['ISO-2022-JP', '', '\x1b$BF|K\\\x1b(B', '日本'],
    ['utf-8', 'utf-8', '\x93caf\xe9\x94', '“café”'],
    ['utf-16', 'unknown', 'caf\xe9', 'café'],
    ['iso-8859-1', '', `${'\xc3\xa9'.repeat(10)}\xc3`, `${'é'.repeat(10)}\ufffd`],
  ])('reads a file declared as %s and sent as %j', (declared, charset, written, title) => {
    const bytes = Buffer.from(`<?xml encoding="${declared}"?>${rss(`<title>${written}</title>`)}`, 'latin1');
    expect(readFirst(decodeBytes(bytes, `text/xml; charset=${charset}`)).title).toBe(title);
  });
});

describe('dates', () => {
  it.each([
    'Tue,16 Jun 26 08:00 EDT',
    'Tuesday, 16 June 2026 14:00:00 +0200 (CEST)',
    'Tue, 16 Jun 2026 17:30:00 GMT+5:30',
    'Tue Jun 16 12:00:00 +0000 2026',
    'June 16th, 2026 at 12:00 p.m.',
    '16-Jun-2026 5:00 AM PDT',
    'mar, 16 jun 2026 14:00:00 CEST',
    'mardi 16 juin 2026 12:00',
    '16 de junio de 2026 12:00',
    'Вт, 16 июня 2026 15:00:00 MSK',
    '2026-06-16 12:00:00.000000 +0000 UTC',
    '2026-06-15T23:00:00-13',
    '20260616T120000Z',
    '2026年6月16日 21:00 JST',
    '16.06.2026 12:00',
    'Tue, 06/16/2026 - 12:00',
    String(NOON / 1000),
  ])('reads %s', (text) => expect(parseDate(text)).toBe(NOON));

  it.each([
    '',
    'yesterday',
    'Volume 12',
    '01/02/2026',
    '2026-02-30',
    '2026-06-16T25:00Z',
    'Mon, 01 Jan 0001 00:00:00 +0000',
    '1970-01-01T00:00:00Z',
  ])('finds no date in %j', (text) => expect(parseDate(text)).toBeUndefined());

  it('reads what JavaScript writes', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1e8, max: 4e9 }), (seconds) => {
        const date = new Date(seconds * 1000);
        for (const text of [date.toISOString(), date.toUTCString()]) expect(parseDate(text)).toBe(+date);
      }),
      { seed: 1 },
    );
  });
});

describe('OPML', () => {
  const read = (text, existing = [], room = 500) => importOpml(Buffer.from(text), existing, room);
  const FILE = `<opml version="1.0"><head><title>Mine</title></head><body>
    <outline text="News"><outline text="Local">
      <outline text="Q&A &amp;amp; more" xmlUrl="https://a.example/feed?x=1&y=2"/>
      <outline title="The "best" one" XMLURL="feed://b.example/rss"></outline>
    </outline></outline>
    <outline text="Again" xmlUrl="http://b.example/rss/"/>
    <outline text="Known" xmlUrl="https://known.example/feed"/>
    <outline text="Script" xmlUrl="javascript:alert(1)"/>
    <outline text="A note"/>
    <outline type="link" url="c.example"/>
  </body></opml>`;

  it('reads nested outlines, and counts what it leaves out', () => {
    const result = read(FILE, ['https://known.example/feed'], 2);
    expect(result.added).toEqual([
      { address: 'https://a.example/feed?x=1&y=2', name: 'Q&A & more' },
      { address: 'https://b.example/rss', name: '' },
    ]);
    expect(describeImport(result)).toBe(
      'Added 2 feeds. Left out: 2 duplicates, 2 with no web address, 1 over the limit of 500.',
    );
    expect(describeImport(read(FILE.slice(0, 200)))).toMatch(/^Added 1 feed\..* cut off/);
  });

  it.each([
    [' ', 'empty'],
    ['PK\u0003\u0004', 'zip file'],
    [rss(''), 'not an OPML file'],
    ['<opml><body><outline text="A note"/></body></opml>', 'lists no feeds'],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  it('reads what it exports', () => {
    const feed = { name: 'A <"&> é', url: 'https://a.example/?a=1&copy;=2' };
    expect(read(exportOpml([feed])).added).toEqual([{ name: feed.name, address: feed.url }]);
  });
});
